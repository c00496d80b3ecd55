// The values among which the earliest and the latest date lie: the least and greatest of each type. Where a format
// spells them, Neo4j's order says nothing, so each distinct one is a group of its own.
MATCH {{elements}} WITH element[$property] AS stored WHERE stored IS NOT NULL AND NOT stored IS :: LIST<ANY>
WITH CASE
  WHEN NOT stored IS :: STRING THEN stored
  WHEN $formatted THEN CASE WHEN $oneWord THEN split(trim(stored), ' ')[0] ELSE stored END
  WHEN stored =~ '(?s)\\d{4}-\\d\\d-\\d\\d.*' THEN stored
  ELSE toFloatOrNull(stored)
END AS value
WITH valueType(value) AS type, CASE WHEN $formatted AND value IS :: STRING | INTEGER THEN value END AS spelling,
  min(value) AS least, max(value) AS greatest
RETURN least, greatest

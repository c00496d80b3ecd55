// Only what could be a date is sent.
MATCH {{elements}} WITH element LIMIT $sample
UNWIND keys(element) AS name
WITH name, element[name] AS value WHERE NOT name STARTS WITH $reserved
RETURN name, collect(DISTINCT CASE WHEN value IS :: LIST<ANY> THEN false WHEN value IS :: STRING THEN left(value, 60) ELSE value END)

// A uniqueness constraint has such an index too.
SHOW RANGE INDEXES YIELD name, entityType, labelsOrTypes, properties, state
WHERE entityType = 'NODE' AND labelsOrTypes = [$label] AND properties = [$key]
RETURN name, state

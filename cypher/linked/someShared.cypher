UNWIND $ids AS id
MATCH (shared) WHERE elementId(shared) = id
WITH shared, [{{halfWays}}] AS sides
WITH shared, sides, [shared] AS nodes, [] AS relationships
RETURN elementId(shared), {{values}}, sides

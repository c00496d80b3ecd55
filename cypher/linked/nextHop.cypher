UNWIND $ids AS id
MATCH (at) WHERE elementId(at) = id
MATCH (at)-[:{{type}}]-(next) WITH DISTINCT at, next LIMIT $sample
RETURN elementId(at), elementId(next), labels(next)

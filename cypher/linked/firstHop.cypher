MATCH (at:{{label}})-[:{{type}}]-(next) WITH DISTINCT at, next LIMIT $sample
RETURN elementId(at), elementId(next), labels(next)

// One step. A node goes only once its relationships have, so that a hub cannot make the transaction huge.
WITH COLLECT { MATCH (node:{{label}}) RETURN node LIMIT 10000 } AS nodes
CALL (nodes) { UNWIND nodes AS node UNWIND labels(node) AS label RETURN collect(DISTINCT label) AS labels }
CALL (nodes) {
  UNWIND nodes AS node
  MATCH (node)-[relationship]-()
  WITH DISTINCT relationship LIMIT 50000
  WITH relationship, type(relationship) AS type
  DELETE relationship
  RETURN count(*) AS deleted, collect(DISTINCT type) AS types
}
FOREACH (node IN CASE WHEN deleted < 50000 THEN nodes ELSE [] END | DETACH DELETE node)
RETURN size(nodes), labels, types

// One step. A node goes only once its relationships have, so that a hub cannot make the transaction huge.
WITH COLLECT { MATCH (node:{{label}}) RETURN node LIMIT $nodes } AS nodes
CALL (nodes) { UNWIND nodes AS node UNWIND labels(node) AS label RETURN collect(DISTINCT label) AS labels }
CALL (nodes) {
  UNWIND nodes AS node
  MATCH (node)-[relationship]-()
  WITH DISTINCT relationship LIMIT $relationships
  WITH relationship, type(relationship) AS type
  DELETE relationship
  RETURN count(*) AS deleted, collect(DISTINCT type) AS types
}
FOREACH (node IN CASE WHEN deleted < $relationships THEN nodes ELSE [] END | DETACH DELETE node)
RETURN size(nodes), labels, types

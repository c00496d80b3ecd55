// Each relationship once, in a list for its start node.
MATCH (vertex:{{label}}) WITH vertex LIMIT $sample
WITH COLLECT {
  MATCH (vertex)-[edge{{types}}]->(other:{{label}})
  WITH [vertex, other] AS nodes, [edge] AS relationships
  RETURN {{values}}
} AS edges
WHERE size(edges) > 0
RETURN edges

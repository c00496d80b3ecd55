MATCH (vertex:{{label}}) WHERE vertex.{{key}} IN $keys
RETURN COLLECT {
  MATCH (vertex)-[edge{{types}}]-(other:{{label}})
  WITH [vertex, other] AS nodes, [edge] AS relationships
  RETURN {{values}}
}

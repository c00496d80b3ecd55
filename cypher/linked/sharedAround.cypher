// The half-ways from these vertices to shared nodes. A probe counts places from the shared node, hence `reverse`.
MATCH (vertex:{{label}}) WHERE vertex.{{key}} IN $keys
RETURN COLLECT {
  MATCH way = (vertex){{hops}}
  WITH reverse(nodes(way)) AS nodes, reverse(relationships(way)) AS relationships
  RETURN [elementId(nodes[0]), {{sharedValues}}, {{values}}]
}

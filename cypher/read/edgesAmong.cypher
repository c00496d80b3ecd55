// The relationships between some vertices, each from one end. The vertex of highest degree is never expanded.
// A row without a type gives the keys of all the nodes that were found, in which one may be repeated.
{{lookUp vertex $keys}}
WITH vertex ORDER BY COUNT { (vertex)--() } DESC
WITH collect(vertex) AS vertices
CALL (vertices) {
  RETURN null AS key, null AS type, [vertex IN vertices | {{keyOf vertex}}] AS others
  UNION ALL
  WITH vertices, vertices[0] AS largest
  UNWIND vertices[1..] AS vertex
  MATCH (vertex)-[edge{{types}}]-(other)
  WHERE (id(other) < id(vertex) OR other = largest) AND other IN vertices AND type(edge) IN $types
  WITH DISTINCT vertex, other, type(edge) AS type LIMIT $limit
  RETURN {{keyOf vertex}} AS key, type, collect({{keyOf other}}) AS others
}
RETURN key, type, others

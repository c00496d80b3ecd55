// The relationships between some vertices, each from one end. The vertex of highest degree is never expanded.
{{lookUp vertex $keys}}
WITH vertex ORDER BY COUNT { (vertex)--() } DESC
WITH collect(vertex) AS vertices
WITH vertices, vertices[0] AS largest
UNWIND vertices[1..] AS vertex
MATCH (vertex)-[edge{{types}}]-(other)
WHERE (id(other) < id(vertex) OR other = largest) AND other IN vertices AND type(edge) IN $types
WITH DISTINCT vertex, other, type(edge) AS type LIMIT $limit
RETURN {{keyOf vertex}}, type, collect({{keyOf other}})

// The relationships between some vertices, each from its end of lower degree. So the largest is never expanded.
{{lookUp vertex $keys}}
WITH vertex ORDER BY COUNT { (vertex)--() } DESC
WITH collect(vertex) AS vertices
UNWIND range(1, size(vertices) - 1) AS place
WITH vertices[place] AS vertex, vertices[..place] AS larger
MATCH (vertex)-[edge{{types}}]-(other) WHERE other IN larger AND type(edge) IN $types
WITH DISTINCT vertex, other, type(edge) AS type LIMIT $limit
RETURN {{keyOf vertex}}, type, collect({{keyOf other}})

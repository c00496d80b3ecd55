// In lists of a thousand, as the driver pays more for a row than for a list entry.
WITH COLLECT { MATCH (vertex:{{label}}) RETURN vertex } AS vertices
UNWIND range(0, size(vertices) - 1, 1000) AS first
WITH vertices[first..first + 1000] AS some
RETURN [vertex IN some | vertex.{{key}}], [vertex IN some | vertex.{{links}}],
  CASE WHEN size($tested) = 0 THEN [] ELSE [vertex IN some | [name IN $tested | vertex[name]]] END

// In lists, and as floats, both of which the driver decodes faster.
WITH COLLECT { MATCH (vertex:{{label}}) RETURN vertex } AS vertices
UNWIND range(0, size(vertices) - 1, 100) AS first
WITH vertices[first..first + 100] AS some
RETURN [vertex IN some | {{keyOf vertex}}], [vertex IN some | toFloat(id(vertex))]

// In lists of fifty. The driver pays more for a row than for a list entry, but is slow on text in a row that spans
// network chunks.
WITH COLLECT { MATCH (vertex:{{label}}) RETURN vertex } AS vertices
UNWIND range(0, size(vertices) - 1, 50) AS first
WITH vertices[first..first + 50] AS some
RETURN [vertex IN some | {{keyOf vertex}}],
  [vertex IN some | CASE
    WHEN NOT $strict THEN vertex.{{links}}
    WHEN vertex.{{maxK}} IS NULL THEN vertex.{{links}} IS NOT NULL
    ELSE coalesce(vertex.{{links}}, true)
  END],
  CASE WHEN size($tested) = 0 THEN [] ELSE [vertex IN some | {{testedOf vertex}}] END,
  CASE WHEN $strict THEN [vertex IN some | toFloat(id(vertex))] ELSE [] END

MATCH (vertex:{{label}})
WHERE NOT (vertex.{{key}} IS :: STRING NOT NULL OR ($integerKeys AND vertex.{{key}} IS :: INTEGER NOT NULL))
  AND (vertex.{{links}} IS NOT NULL OR vertex.{{maxK}} IS NOT NULL)
REMOVE vertex.{{links}}, vertex.{{maxK}}

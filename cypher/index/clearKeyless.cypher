MATCH (vertex:{{label}})
WHERE NOT ({{keyOf vertex}} IS :: STRING NOT NULL OR ($integerKeys AND {{keyOf vertex}} IS :: INTEGER NOT NULL))
  AND (vertex.{{links}} IS NOT NULL OR vertex.{{maxK}} IS NOT NULL)
REMOVE vertex.{{links}}, vertex.{{maxK}}

MATCH (vertex:{{label}})
WHERE NOT ({{keyOf vertex}} IS :: STRING NOT NULL OR ($integerKeys AND {{keyOf vertex}} IS :: INTEGER NOT NULL))
RETURN count(vertex)

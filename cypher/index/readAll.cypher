MATCH (vertex:{{label}}) WHERE vertex.{{links}} IS NOT NULL OR vertex.{{maxK}} IS NOT NULL
RETURN {{keyOf vertex}}, vertex.{{links}}, vertex.{{maxK}}

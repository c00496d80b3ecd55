MATCH (vertex:{{label}}) WHERE vertex.{{links}} IS NOT NULL OR vertex.{{maxK}} IS NOT NULL
RETURN vertex.{{key}}, vertex.{{links}}, vertex.{{maxK}}

MATCH (vertex:{{label}}) WHERE vertex[$name] IS NOT NULL AND NOT vertex.key IN $except
RETURN vertex.key, vertex[$name] LIMIT 1

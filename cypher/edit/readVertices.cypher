MATCH (vertex:{{label}}) WHERE vertex.key IN $keys
RETURN vertex.key, labels(vertex), [name IN $names | vertex[name]]

MATCH (vertex:{{label}}) WHERE vertex.{{key}} IN $keys
RETURN vertex.{{key}}, [name IN $names | vertex[name]]

MATCH (vertex:{{label}}) WHERE vertex.{{key}} IN $keys
RETURN vertex.{{key}}, {{relationships}}, [name IN $tested | vertex[name]]

MATCH (vertex:{{label}})
RETURN vertex.{{key}}, [name IN $tested | vertex[name]] LIMIT $sample

MATCH (vertex:{{label}})
RETURN vertex.{{key}}, {{relationships}}, [name IN $tested | vertex[name]] LIMIT $sample

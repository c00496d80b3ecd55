// The index's properties stay in the database: they are large, and not the user's.
MATCH (vertex:{{label}}) WHERE vertex.{{key}} IN $keys
RETURN vertex.{{key}}, labels(vertex), [name IN keys(vertex) WHERE NOT name STARTS WITH $reserved | [name, vertex[name]]]

// Each relationship once, with its start node.
MATCH (vertex:{{label}})
RETURN vertex.{{key}}, [(vertex)-[edge{{types}}]->(other:{{label}}) | [other.{{key}}, type(edge)]]

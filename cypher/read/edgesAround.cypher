MATCH (vertex:{{label}}) WHERE vertex.{{key}} IN $keys
RETURN vertex.{{key}}, [(vertex)-[edge{{types}}]-(other:{{label}}) | [other.{{key}}, type(edge)]]

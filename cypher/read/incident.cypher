// A part: a vertex's relationships in either direction.
[(vertex)-[edge{{types}}]-(other:{{label}}) | [other.{{key}}, type(edge)]]

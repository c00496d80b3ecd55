// A part: each relationship once, with its start node.
[(vertex)-[edge{{types}}]->(other:{{label}}) | [{{keyOf other}}, type(edge)]]

MATCH (from:{{label}}) WHERE from.{{key}} IN $from
MATCH (to:{{label}}) WHERE to.{{key}} IN $to
MATCH (from)-[edge{{types}}]-(to)
WITH edge, [from, to] AS nodes, [edge] AS relationships
RETURN {{values}}, properties(edge) ORDER BY type(edge), elementId(edge)

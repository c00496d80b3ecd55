MATCH (from:{{label}}) WHERE from.{{key}} IN $from
MATCH (to:{{label}}) WHERE to.{{key}} IN $to
MATCH (from)-[edge]-(to) WHERE type(edge) IN $types
RETURN elementId(edge), type(edge), startNode(edge) = from, properties(edge)
ORDER BY type(edge), elementId(edge) LIMIT $limit

MATCH (from:{{label}}) WHERE from.{{key}} IN $from
MATCH (to:{{label}}) WHERE to.{{key}} IN $to
MATCH (from)-[edge]-(to) WHERE type(edge) IN $types
RETURN type(edge), properties(edge) ORDER BY type(edge) LIMIT $limit

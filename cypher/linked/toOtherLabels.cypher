MATCH (vertex:{{label}}) WITH vertex LIMIT $sample
MATCH (vertex)-[{{types}}]-(other) WHERE NOT other:{{label}}
RETURN count(*)

// What lies at the far end of a path from each of these nodes, whatever the conditions say.
UNWIND $ids AS id
MATCH (node0{{labels}}) WHERE id(node0) = id
WITH node0
MATCH (node0){{hops}}
RETURN DISTINCT {{value}} LIMIT $limit

// A part: the half-ways from the shared node, node0, to a vertex. It stops walking at the limit.
COLLECT { MATCH (node0){{hops}} WHERE {{allDiffer}} RETURN [{{values}}] LIMIT $limit }

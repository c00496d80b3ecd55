// Those of these shared nodes that have many half-ways, each with some of them.
UNWIND $ids AS id
MATCH (node0) WHERE id(node0) = id
WITH id, COLLECT { MATCH (node0){{hops}} WHERE {{allDiffer}} RETURN [[{{values}}], [{{nodes}}]] LIMIT $limit } AS halfWays
WHERE size(halfWays) > $few
RETURN id, halfWays

MATCH (node{{labels}}) WHERE node.{{links}} IS NOT NULL OR node.{{maxK}} IS NOT NULL
WITH node LIMIT 50000
REMOVE node.{{links}}, node.{{maxK}}
RETURN count(*)

MATCH (node{{labels}}) WHERE node.{{links}} IS NOT NULL OR node.{{maxK}} IS NOT NULL
WITH node LIMIT $size
REMOVE node.{{links}}, node.{{maxK}}
RETURN count(*)

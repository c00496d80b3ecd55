// Of those that are vertices, the packs are written again afterwards.
UNWIND $ids AS id
MATCH (node) WHERE id(node) = id AND (node.{{links}} IS NOT NULL OR node.{{maxK}} IS NOT NULL)
REMOVE node.{{links}}, node.{{maxK}}

// Nodes that have ceased to be vertices. An id may have been used again: created graphs share these two names, so
// another's node is left alone, and a pack of this graph is written again afterwards.
UNWIND $ids AS id
MATCH (node) WHERE id(node) = id AND (node.{{links}} IS NOT NULL OR node.{{maxK}} IS NOT NULL)
  AND NOT ($created AND any(label IN labels(node) WHERE label STARTS WITH '_FirmTruss_' AND label <> $label))
REMOVE node.{{links}}, node.{{maxK}}

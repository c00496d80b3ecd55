// For each relationship: its type, the other end's key if that is a vertex, and whether that is a saved community.
MATCH (vertex:{{label}}) WHERE vertex.key IN $keys
// Locked first, so that nobody adds a relationship between this and the removal.
SET vertex.key = vertex.key
WITH vertex
RETURN vertex.key, labels(vertex), [
  (vertex)-[edge]-(other) | [type(edge), CASE WHEN other:{{label}} THEN other.key END, other:FirmTrussCommunity]
]

MATCH (graph:_FirmTrussGraph {name: $name}) REMOVE graph.indexedAt

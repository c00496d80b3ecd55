MATCH (graph:_FirmTrussGraph {name: $name}) DETACH DELETE graph

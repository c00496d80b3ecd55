MATCH (graph:_FirmTrussGraph {name: $properties.name}) SET graph += $properties, graph.updated = timestamp()

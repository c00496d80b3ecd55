CREATE (graph:_FirmTrussGraph) SET graph = $properties, graph.updated = timestamp()

// Whoever changes a graph or its index holds this lock until the commit.
MATCH (graph:_FirmTrussGraph {name: $name}) SET graph.updated = graph.updated
RETURN [graph.name, graph.format, graph.stamp, graph.revision, graph.updated] +
  CASE WHEN graph.revision IN $known THEN [] ELSE [graph.definition, graph.state] END

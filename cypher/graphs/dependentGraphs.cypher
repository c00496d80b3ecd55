MATCH (graph:_FirmTrussGraph) WHERE size(graph.labels) > 0
WITH collect(graph) AS linked WHERE size(linked) > 0
WITH linked, COLLECT { MATCH (vertex:{{label}}) UNWIND labels(vertex) AS label RETURN DISTINCT label } AS labels
UNWIND linked AS graph
WITH graph WHERE any(label IN graph.labels WHERE label IN labels)
RETURN graph.name ORDER BY graph.name

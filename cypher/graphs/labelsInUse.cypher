CALL db.labels() YIELD label RETURN label
UNION
MATCH (graph:_FirmTrussGraph) UNWIND graph.labels + coalesce([graph.readableLabel], []) AS label RETURN label

MATCH (:FirmTrussCommunity {graph: $graph})-[:FIRMTRUSS_MEMBER]->(vertex:{{label}})
RETURN DISTINCT elementId(vertex), {{keyOf vertex}}

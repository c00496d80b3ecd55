CREATE (community:FirmTrussCommunity {graph: $graph, name: $name, savedAt: datetime.realtime('UTC')})
SET community += $properties
WITH community
MATCH (vertex:{{label}}) WHERE vertex.{{key}} IN $keys
CREATE (community)-[:FIRMTRUSS_MEMBER]->(vertex)

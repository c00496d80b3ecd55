CREATE (community:FirmTrussCommunity {graph: $graph, name: $name, savedAt: datetime.realtime('UTC')})
SET community += $properties
WITH community
{{lookUp vertex $keys}}
CREATE (community)-[:FIRMTRUSS_MEMBER]->(vertex)

CREATE (community:FirmTrussCommunity {graph: $graph, name: $name, k: $k, lambda: $lambda, query: $query})
WITH community
MATCH (vertex:{{label}}) WHERE vertex.{{key}} IN $keys
CREATE (community)-[:FIRMTRUSS_MEMBER]->(vertex)

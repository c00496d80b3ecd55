// The keys as saved. The first release saved none, and there the members tell.
MATCH (community:FirmTrussCommunity {graph: $graph, name: $name})
RETURN CASE WHEN community.savedAt IS :: ZONED DATETIME NOT NULL THEN community.savedAt.epochMillis END,
  CASE WHEN community.vertexKeys IS :: LIST<STRING NOT NULL> NOT NULL THEN community.vertexKeys
  ELSE COLLECT { MATCH (community)-[:FIRMTRUSS_MEMBER]->(vertex:{{label}}) RETURN {{keyOf vertex}} } END

MATCH (community:FirmTrussCommunity {graph: $graph})
FOREACH (_ IN CASE WHEN community.query IS :: LIST<STRING NOT NULL> NOT NULL THEN [1] END |
  SET community.query = [key IN community.query | coalesce($newKeys[key], key)])
FOREACH (_ IN CASE WHEN community.vertexKeys IS :: LIST<STRING NOT NULL> NOT NULL THEN [1] END |
  SET community.vertexKeys = [key IN community.vertexKeys | coalesce($newKeys[key], key)])

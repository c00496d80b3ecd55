// Relationships on a created graph's nodes that are neither its edges nor those of a saved community.
MATCH (vertex:{{label}})-[relationship]-(other)
WHERE NOT (other:{{label}} AND $isLayer[type(relationship)] IS NOT NULL) AND NOT other:FirmTrussCommunity
RETURN type(relationship), vertex.key LIMIT 1

MATCH (community:FirmTrussCommunity {graph: $graph}) RETURN community.name

MATCH (community:FirmTrussCommunity {graph: $graph}) WHERE $name IS NULL OR community.name = $name
DETACH DELETE community
RETURN count(*)

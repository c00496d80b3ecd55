MATCH (shared{{labels}}) WITH shared LIMIT $sample
WITH shared, [{{halfWays}}] AS sides WHERE any(side IN sides WHERE size(side) > 0)
WITH shared, sides, [shared] AS nodes, [] AS relationships
RETURN elementId(shared), {{values}}, sides

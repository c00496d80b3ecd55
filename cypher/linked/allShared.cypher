MATCH (node0{{labels}}) WITH node0 LIMIT $sample
WITH node0, [{{halfWays}}] AS sides WHERE any(side IN sides WHERE size(side) > 0)
RETURN elementId(node0), [{{values}}], sides

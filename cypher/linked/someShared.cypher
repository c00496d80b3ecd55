UNWIND $ids AS id
MATCH (node0) WHERE elementId(node0) = id
RETURN id, [{{values}}], [{{halfWays}}]

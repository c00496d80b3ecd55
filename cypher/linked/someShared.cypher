UNWIND $ids AS id
MATCH (node0) WHERE elementId(node0) = id
WITH id, node0 WHERE NOT {{isCrowded}}
RETURN id, [{{values}}], [{{halfWays}}]

// A row is [node, [neighbour, layer, neighbour, layer, …]]. A deleted node's id is reused, so each end must still have
// the label. The coalesce keeps the planner, whose statistics are from before the import, from scanning that label.
UNWIND $rows AS row
MATCH (from) WHERE id(from) = toInteger(row[0]) AND coalesce(from:{{label}}, false)
UNWIND range(0, size(row[1]) - 1, 2) AS i
MATCH (to) WHERE id(to) = toInteger(row[1][i]) AND coalesce(to:{{label}}, false)
CREATE (from)-[:$(row[1][i + 1])]->(to)
RETURN count(*)

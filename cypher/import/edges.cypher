// A row is [key, [neighbour, layer, neighbour, layer, …]].
UNWIND $rows AS row
MATCH (from:{{label}} {key: row[0]})
UNWIND range(0, size(row[1]) - 1, 2) AS i
MATCH (to:{{label}} {key: row[1][i]})
CREATE (from)-[:$(row[1][i + 1])]->(to)

UNWIND range(0, size($links) - 1) AS i
MATCH (from:{{label}} {key: $links[i][0]}), (to:{{label}} {key: $links[i][1]})
WITH i, from, to, [(from)-[edge]-(to) | edge] AS edges
WITH i, from, to, edges, [edge IN edges | type(edge)] AS had
FOREACH (edge IN [edge IN edges WHERE type(edge) IN $links[i][2]] | DELETE edge)
RETURN i, had, labels(from) + labels(to)

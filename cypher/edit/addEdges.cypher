// A link is [key, key, layers]. Returns the vertices made, and for each link the types that it had, and its ends' labels.
CALL () {
  UNWIND $keys AS key
  WITH key WHERE NOT EXISTS { (:{{label}} {key: key}) }
  CREATE (:{{label}}:{{readableLabel}} {key: key})
  RETURN count(*) AS made
}
UNWIND range(0, size($links) - 1) AS i
MATCH (from:{{label}} {key: $links[i][0]}), (to:{{label}} {key: $links[i][1]})
WITH made, i, from, to, [(from)-[edge]-(to) | type(edge)] AS had
FOREACH (layer IN [layer IN $links[i][2] WHERE NOT layer IN had] | CREATE (from)-[:$(layer)]->(to))
RETURN i, had, labels(from) + labels(to), made

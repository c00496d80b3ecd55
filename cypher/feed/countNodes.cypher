// For one label this comes from Neo4j's own counts, with no scan.
MATCH (vertex:{{label}}) RETURN count(vertex)

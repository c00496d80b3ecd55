// Neo4j keeps both counts, so this reads no node.
CALL () { MATCH (vertex:{{label}}) RETURN count(vertex) AS nodes }
CALL () { MATCH (:{{label}})-[edge]->() RETURN count(edge) AS relationships }
RETURN nodes, relationships

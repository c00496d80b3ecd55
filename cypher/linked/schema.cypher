// From Neo4j's counts: each type between every label that it starts at and every label that it ends at.
CALL db.schema.visualization() YIELD nodes, relationships RETURN nodes, relationships

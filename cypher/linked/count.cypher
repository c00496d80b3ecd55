// For one label or type, Neo4j knows this without a scan.
MATCH {{elements}} RETURN count(element)

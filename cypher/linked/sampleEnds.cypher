MATCH (from)-[:{{type}}]->(to) WITH from, to LIMIT $sample
RETURN DISTINCT labels(from), labels(to)

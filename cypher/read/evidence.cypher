{{lookUp from $from}}
{{lookUp to $to}}
MATCH (from)-[edge]-(to) WHERE type(edge) IN $types
RETURN elementId(edge), type(edge), startNode(edge) = from, properties(edge)
ORDER BY type(edge), elementId(edge) LIMIT $limit

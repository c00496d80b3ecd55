// Each relationship once, in a list for its start node.
MATCH (node0:{{label}}) WITH node0 LIMIT $sample
WITH [(node0)-[relationship0{{types}}]->(node1:{{label}}) | [{{values}}]] AS edges WHERE size(edges) > 0
RETURN edges

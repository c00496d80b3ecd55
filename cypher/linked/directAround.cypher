MATCH (node0:{{label}}) WHERE node0.{{key}} IN $keys
RETURN [(node0)-[relationship0{{types}}]-(node1:{{label}}) | [{{values}}]]

{{lookUp node0 $keys}}
RETURN [(node0)-[relationship0{{types}}]-(node1:{{label}}) | [{{values}}]]

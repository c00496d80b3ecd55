MATCH (node0:{{label}}) WHERE node0.{{key}} IN $from
MATCH (node1:{{label}}) WHERE node1.{{key}} IN $to
MATCH (node0)-[relationship0{{types}}]-(node1)
RETURN [{{values}}],
  elementId(relationship0), type(relationship0), startNode(relationship0) = node0, properties(relationship0)
ORDER BY type(relationship0), elementId(relationship0)

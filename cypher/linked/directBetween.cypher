{{lookUp node0 $from}}
{{lookUp node1 $to}}
MATCH (node0)-[relationship0{{types}}]-(node1)
RETURN [{{values}}],
  elementId(relationship0), type(relationship0), startNode(relationship0) = node0, properties(relationship0)
ORDER BY type(relationship0), elementId(relationship0)

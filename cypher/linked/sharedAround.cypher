// The half-ways that end at these vertices, each with its shared node, node0.
{{lookUp vertex $keys}}
WITH vertex AS {{vertex}}
RETURN COLLECT {
  MATCH (node0{{labels}}){{hops}}
  RETURN [elementId(node0), [{{sharedValues}}], [{{values}}]]
}

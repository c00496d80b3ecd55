// The half-ways that end at these vertices, each with its shared node, node0.
MATCH ({{vertex}}:{{label}}) WHERE {{vertex}}.{{key}} IN $keys
RETURN COLLECT {
  MATCH (node0{{labels}}){{hops}}
  RETURN [elementId(node0), [{{sharedValues}}], [{{values}}]]
}

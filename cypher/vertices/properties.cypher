// The index's properties stay in the database: they are large, and not the user's.
{{lookUp vertex $keys}}
RETURN {{keyOf vertex}}, {{testedOf vertex}}, {{kindOf vertex}}, labels(vertex),
  [name IN keys(vertex) WHERE NOT name STARTS WITH $reserved | [name, vertex[name]]]

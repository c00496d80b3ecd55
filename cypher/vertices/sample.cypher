// Candidates for "did you mean": keys that start like the wanted one, a vertex of that name, and then any.
// It looks at one kind of vertex. Names have no index, so the look at them is bounded.
CALL () {
  UNWIND $prefixes AS prefix
  CALL (prefix) { MATCH (vertex:{{label}}) WHERE vertex.{{key}} STARTS WITH prefix RETURN vertex LIMIT 50 }
  RETURN vertex
  UNION
  MATCH (vertex:{{label}}) WITH vertex LIMIT 100000
  WITH vertex WHERE {{name}} = ' ' + $wanted
  RETURN vertex LIMIT 1
  UNION
  MATCH (vertex:{{label}}) RETURN vertex LIMIT 1000
}
RETURN {{keyOf vertex}}, substring({{name}}, 1), {{testedOf vertex}}

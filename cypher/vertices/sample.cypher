// Candidates for "did you mean": keys that start like the wanted one, a vertex of that name, and then any.
// The first prefix is all of the wanted key. Names have no index, so the look at them is bounded.
CALL () {
  UNWIND $prefixes AS prefix
  CALL (prefix) { MATCH (vertex:{{label}}) WHERE vertex.{{key}} STARTS WITH prefix RETURN vertex LIMIT 50 }
  RETURN vertex
  UNION
  MATCH (vertex:{{label}}) WITH vertex LIMIT 100000
  WITH vertex WHERE {{name}} = ' ' + $prefixes[0]
  RETURN vertex LIMIT 1
  UNION
  MATCH (vertex:{{label}}) RETURN vertex LIMIT 1000
}
RETURN vertex.{{key}}, substring({{name}}, 1), [name IN $tested | vertex[name]]

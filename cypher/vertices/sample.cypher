// Candidates for "did you mean": keys that start like the wanted one, and then any, with their names.
CALL () {
  UNWIND $prefixes AS prefix
  CALL (prefix) { MATCH (vertex:{{label}}) WHERE vertex.{{key}} STARTS WITH prefix RETURN vertex LIMIT 50 }
  RETURN vertex
  UNION
  MATCH (vertex:{{label}}) RETURN vertex LIMIT 1000
}
RETURN vertex.{{key}}, vertex[$name], [name IN $tested | vertex[name]]

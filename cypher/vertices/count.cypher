// The same vertices as page.cypher, grouped by the values that the graph's conditions test.
MATCH (vertex:{{label}}) WHERE (vertex.{{key}} IS :: STRING NOT NULL OR ($integerKeys AND vertex.{{key}} IS :: INTEGER NOT NULL))
  AND ($lambda IS NULL OR vertex.{{maxK}}[$lambda - 1] IS NOT NULL)
WITH vertex, toString(vertex.{{key}}) AS key
{{matching}}
RETURN [name IN $tested | vertex[name]], count(*)

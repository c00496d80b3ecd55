// The same vertices as page.cypher, grouped by the values that the graph's conditions test.
MATCH (vertex:{{label}}) WHERE ({{keyOf vertex}} IS :: STRING NOT NULL OR ($integerKeys AND {{keyOf vertex}} IS :: INTEGER NOT NULL))
  AND ($lambda IS NULL OR vertex.{{maxK}}[$lambda - 1] IS NOT NULL)
WITH vertex, toString({{keyOf vertex}}) AS key
{{matching}}
RETURN {{testedOf vertex}}, count(*)

// A part: a vertex's neighbours by relationship type, unless it is passed over.
COLLECT {
  UNWIND CASE WHEN passed IS NULL THEN [vertex] END AS start
  MATCH (start)-[edge{{types}}]-(other:{{label}})
  WITH type(edge) AS type, collect({{distinct}} {{keyOf other}}) AS others
  RETURN [type, others]
}

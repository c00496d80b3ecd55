// A part: whether a vertex has more than $mostEdges neighbours, counted once for each of $types. It stops counting there.
COUNT {
  MATCH (vertex)-[edge{{types}}]-(other:{{label}})
  WHERE type(edge) IN $types AND other <> vertex
    AND ({{keyOf other}} IS :: STRING NOT NULL OR $integerKeys AND {{keyOf other}} IS :: INTEGER NOT NULL)
  RETURN DISTINCT other, type(edge) LIMIT $mostEdges + 1
} > $mostEdges

// Ordered by falling rank, then by key. The rank is the largest k at a λ, or 0 for all.
MATCH (vertex:{{label}}) WHERE (vertex.{{key}} IS :: STRING NOT NULL OR ($integerKeys AND vertex.{{key}} IS :: INTEGER NOT NULL))
WITH vertex, toString(vertex.{{key}}) AS key,
  CASE WHEN $lambda IS NULL THEN 0 ELSE vertex.{{maxK}}[$lambda - 1] END AS rank
WHERE rank IS NOT NULL
  AND ($search IS NULL OR toLower(key) STARTS WITH toLower($search)
    OR toLower(toStringOrNull(vertex[$name])) CONTAINS toLower($search))
  AND ($afterKey IS NULL OR rank < $afterRank OR (rank = $afterRank AND key > $afterKey))
RETURN key, rank, [name IN $tested | vertex[name]] ORDER BY rank DESC, key LIMIT $limit

// Ordered by falling rank, then by key. The rank is the largest k at a λ, or how well a text matches, or 0 for all.
// Neo4j compares text by code point or by UTF-16 unit, as it happens to hold it. With $respell, keys are spelled so that
// both give the second order: the characters from U+E000 to U+FFFF go behind the last code point.
MATCH (vertex:{{label}}) WHERE ({{keyOf vertex}} IS :: STRING NOT NULL OR ($integerKeys AND {{keyOf vertex}} IS :: INTEGER NOT NULL))
WITH vertex, toString({{keyOf vertex}}) AS key
{{matching}}
WITH vertex, key,
  CASE WHEN $bestMatchFirst THEN closeness WHEN $lambda IS NULL THEN 0 ELSE vertex.{{maxK}}[$lambda - 1] END AS rank
WHERE rank IS NOT NULL
WITH vertex, key, rank, CASE WHEN NOT $respell THEN key WHEN key =~ $spelledSame THEN key ELSE
  reduce(text = '', character IN [i IN range(0, size(key) - 1) | substring(key, i, 1)] | text + CASE
    WHEN character = $last THEN $last + '0'
    WHEN $lowest <= character <= $highest THEN $last + character
    ELSE character
  END)
END AS spelling
WHERE $after IS NULL OR rank < $afterRank OR (rank = $afterRank AND spelling > $after)
RETURN key, rank, {{testedOf vertex}} ORDER BY rank DESC, spelling LIMIT $limit

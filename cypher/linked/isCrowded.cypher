// A part: true only if over $maxShared vertices reach the shared node, node0. It stops counting there.
CASE WHEN COUNT { (node0)--() } > $maxShared THEN COUNT {
  MATCH (node0){{hops}} WHERE {{allDiffer}}
  WITH {{vertex}} AS vertex WHERE {{keyOf vertex}} IS :: STRING NOT NULL | INTEGER NOT NULL
  RETURN DISTINCT vertex LIMIT $maxShared + 1
} > $maxShared ELSE false END

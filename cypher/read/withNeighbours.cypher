// A part: $keys, and the keys of the neighbours of those among them that have few.
$keys + COLLECT {
  {{lookUp centre $keys}} AND COUNT { (centre)--() } <= $few
  MATCH (centre)-[{{types}}]-(other:{{label}})
  RETURN DISTINCT {{keyOf other}}
}

// A part: $keys, and the keys of the neighbours of those among them that have few.
$keys + COLLECT {
  MATCH (centre:{{label}}) WHERE centre.{{key}} IN $keys AND COUNT { (centre)--() } <= $few
  MATCH (centre)-[{{types}}]-(other:{{label}})
  RETURN DISTINCT other.{{key}}
}

// A part: the half-ways from `shared` to a vertex that visit no node twice. It stops walking at the limit.
COLLECT {
  MATCH way = (shared){{hops}}
  WITH nodes(way) AS nodes, relationships(way) AS relationships
  WHERE none(i IN range(1, size(relationships)) WHERE nodes[i] IN nodes[..i])
  RETURN {{values}} LIMIT $limit
}

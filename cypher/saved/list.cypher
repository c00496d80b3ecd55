// People edit nodes, so any property may be missing, or of another type.
MATCH (community:FirmTrussCommunity {graph: $graph}) WHERE community.name IS :: STRING NOT NULL
RETURN community {
  .name, .k, .lambda, .query, .search, .slices,
  savedAt: CASE WHEN community.savedAt IS :: ZONED DATETIME NOT NULL THEN community.savedAt.epochMillis END
}

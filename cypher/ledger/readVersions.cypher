// The ledger and the definitions, at one moment. A graph's text is left out where the caller has that revision.
RETURN timestamp() AS now,
  COLLECT { MATCH (ledger:_FirmTrussLedger) RETURN [ledger.format, ledger.epoch, ledger.database, ledger.commits] } AS ledgers,
  COLLECT {
    MATCH (graph:_FirmTrussGraph) WHERE $name IS NULL OR graph.name = $name
    RETURN [graph.name, graph.format, graph.stamp, graph.revision, graph.updated] +
      CASE WHEN graph.revision IN $known THEN [] ELSE [graph.definition, graph.state] END
  } AS graphs

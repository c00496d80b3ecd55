// In place of readVersions.cypher, for a server that keeps its graphs in memory: no ledger, and no definitions.
RETURN timestamp() AS now, [] AS ledgers, [] AS graphs

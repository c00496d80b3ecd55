// With the last graph gone, nothing of ours stays in the database.
MATCH (ledger:_FirmTrussLedger) SET ledger.commits = ledger.commits
WITH ledger
WHERE NOT EXISTS { (:_FirmTrussGraph) } AND NOT EXISTS { (:_FirmTrussChore) } AND NOT EXISTS { (:_FirmTrussJob) }
DETACH DELETE ledger

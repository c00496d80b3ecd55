// Starts a new epoch, unless another server has just done so.
WITH COLLECT { MATCH (ledger:_FirmTrussLedger) RETURN ledger } AS ledgers
WHERE size(ledgers) <> 1 OR coalesce(ledgers[0].epoch, '') IN $spoiled
FOREACH (ledger IN ledgers | DETACH DELETE ledger)
CREATE (:_FirmTrussLedger {format: $format, epoch: randomUUID(), database: $database, commits: 0})

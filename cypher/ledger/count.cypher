// The stamps of the last commits let a writer that lost its connection learn whether its own was made.
MATCH (ledger:_FirmTrussLedger) SET ledger.commits = ledger.commits + 1
SET ledger.stamp = ([$stamp] + coalesce(ledger.stamp, []))[..$kept]
RETURN ledger.epoch, ledger.commits

// Setting a property to its own value takes the node's lock and changes nothing.
MATCH (ledger:_FirmTrussLedger) SET ledger.commits = ledger.commits

MATCH (ledger:_FirmTrussLedger) SET ledger.commits = ledger.commits + 1

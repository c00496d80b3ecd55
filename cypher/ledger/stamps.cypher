MATCH (ledger:_FirmTrussLedger) RETURN ledger.epoch, ledger.commits, ledger.stamp

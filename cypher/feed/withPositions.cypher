// The versions, and then where the feed stands: so it covers every commit that was seen in them.
CALL () { {{versions}} }
CALL firmtruss.feed1.positions($watches) YIELD settled, own, watches
RETURN now, ledgers, graphs, [settled, own, watches]

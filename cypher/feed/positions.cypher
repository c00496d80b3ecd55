CALL firmtruss.feed1.positions($watches) YIELD settled, own, watches RETURN [settled, own, watches]

CALL firmtruss.feed1.watch($rules) YIELD watch RETURN watch

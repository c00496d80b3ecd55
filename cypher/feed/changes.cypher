CALL firmtruss.feed1.changes($watch, $position) YIELD position, marks, vertices RETURN position, marks, vertices

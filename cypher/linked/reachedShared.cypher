// As someShared.cypher, for the shared nodes that some vertices reach.
CALL () { {{reached}} }
WITH shared AS node0 WHERE NOT {{isCrowded}}
RETURN elementId(node0), [{{values}}], [{{halfWays}}]

// The key of a new node that a constraint on the readable label would refuse. Our older nodes will be gone by then.
MATCH (node:{{label}}|{{readableLabel}})
WHERE node:{{label}} OR none(label IN labels(node) WHERE label STARTS WITH '_FirmTruss_')
WITH [name IN $properties | node[name]] AS values, count(*) AS nodes, min(CASE WHEN node:{{label}} THEN node.key END) AS key
WHERE key IS NOT NULL AND CASE WHEN any(value IN values WHERE value IS NULL) THEN $required ELSE $unique AND nodes > 1 END
RETURN key LIMIT 1

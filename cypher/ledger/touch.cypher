// Our own writes raise the ledger, so a linked graph that reads the same nodes would not notice them by itself.
MATCH (graph:_FirmTrussGraph)
WHERE any(label IN graph.labels WHERE label IN $labels) OR any(type IN graph.openTypes WHERE type IN $types)
SET graph.stamp = randomUUID()

UNWIND $ids AS id
MATCH (node) WHERE elementId(node) = id
RETURN id, labels(node), [name IN keys(node) WHERE NOT name STARTS WITH $reserved | [name, node[name]]]

// A part: each relationship once, with its start node. One float holds its type's number and its other end's id: that
// spares Neo4j a look at that node, and the driver two texts.
[(vertex)-[edge{{types}}]->(other) | id(other) * $typeCount + $typeNumbers[type(edge)]]

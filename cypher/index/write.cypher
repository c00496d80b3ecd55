// A row is [the forms that the key may be stored in, pack, largest k by λ].
UNWIND $rows AS row
UNWIND row[0] AS key
{{lookUp vertex [key]}}
// Neo4j locks a relationship's ends by rising id. In any other order this could deadlock with another program's write.
WITH vertex, row ORDER BY id(vertex)
SET vertex.{{links}} = row[1], vertex.{{maxK}} = row[2]

// A row is [the forms that the key may be stored in, pack, largest k by λ].
UNWIND $rows AS row
UNWIND row[0] AS key
MATCH (vertex:{{label}}) WHERE vertex.{{key}} = key
SET vertex.{{links}} = row[1], vertex.{{maxK}} = row[2]

// A row is [key, pack, largest k by λ, other properties]. The ids are floats, which the driver decodes faster.
UNWIND range(0, size($rows) - 1) AS i
WITH i, $rows[i] AS row
CREATE (vertex:{{label}} {key: row[0], {{links}}: row[1], {{maxK}}: row[2]})
SET vertex += coalesce(row[3], {})
WITH i, toFloat(id(vertex)) AS id ORDER BY i
RETURN collect(id)

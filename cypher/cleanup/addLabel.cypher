MATCH (vertex:{{label}})
WITH vertex SKIP $skip WHERE NOT vertex:{{readableLabel}}
WITH vertex LIMIT $size
SET vertex:{{readableLabel}}
RETURN count(*)

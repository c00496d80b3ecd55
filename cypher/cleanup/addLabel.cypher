MATCH (vertex:{{label}}) WHERE NOT vertex:{{readableLabel}}
WITH vertex LIMIT $size
SET vertex:{{readableLabel}}
RETURN count(*)

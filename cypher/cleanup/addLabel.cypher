MATCH (vertex:{{label}}) WHERE NOT vertex:{{readableLabel}}
WITH vertex LIMIT 100000
SET vertex:{{readableLabel}}
RETURN count(*)

UNWIND $rows AS row CREATE (vertex:{{label}}) SET vertex = row

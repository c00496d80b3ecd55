UNWIND $rows AS row
MERGE (vertex:{{label}} {key: row.key}) ON CREATE SET vertex:{{readableLabel}}
SET vertex += row

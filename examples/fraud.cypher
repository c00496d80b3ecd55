// Made-up bank accounts, for docs/guide-fraud.md. 101 to 104 are a ring, 201 to 203 a family, and 301 to 305 pass money
// round in a circle.
UNWIND range(101, 104) + range(201, 203) + range(301, 305) + range(401, 406) AS number
MERGE (:Account {number: number});

UNWIND [
  ['phone 7f3a', [101, 102, 103, 104]],
  ['tablet 19c2', [201, 202, 203]],
  ['laptop 88d0', [401, 402]],
  ['library kiosk', [101, 201, 301, 302, 303, 401, 402, 403, 404, 405, 406]]
] AS row
MERGE (device:Device {name: row[0]})
WITH device, row
MATCH (account:Account) WHERE account.number IN row[1]
MERGE (account)-[:USED]->(device);

UNWIND [
  ['4 Mill Yard', [101, 102, 103, 104, 403]],
  ['12 Elm Row', [201, 202, 203]],
  ['9 Quay Side', [404, 405]]
] AS row
MERGE (address:Address {name: row[0]})
WITH address, row
MATCH (account:Account) WHERE account.number IN row[1]
MERGE (account)-[:REGISTERED_AT]->(address);

// [from, to, amount, days ago]
UNWIND [
  [101, 102, 950, 3], [102, 103, 940, 3], [103, 104, 990, 5], [104, 101, 900, 8], [101, 103, 970, 12], [104, 102, 920, 20],
  [201, 202, 20, 2], [202, 203, 35, 9], [201, 203, 400, 15], [203, 202, 2000, 400],
  [301, 302, 5000, 6], [302, 303, 4950, 5], [303, 304, 4900, 4], [304, 305, 4850, 3], [305, 301, 4800, 2],
  [406, 101, 3000, 21], [401, 404, 150, 30]
] AS row
MATCH (from:Account {number: row[0]}), (to:Account {number: row[1]})
MERGE (from)-[transfer:TRANSFER {amount: row[2]}]->(to)
SET transfer.date = date() - duration({days: row[3]});

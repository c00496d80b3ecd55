// Made-up bank accounts, for docs/guide-fraud.md. 101 to 104 are a ring, 201 to 203 a family, and 301 to 305 pass money
// round in a circle. 501 to 505 and a company pay each other over half a year.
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

UNWIND [
  [501, 'Ada', 'Quill'], [502, 'Ben', 'Tarn'], [503, 'Cleo', 'Quill'], [504, 'Dan', 'Ferris'], [505, 'Eve', 'Loam']
] AS row
MERGE (:Account {number: row[0], firstName: row[1], lastName: row[2]});

MERGE (:Company {registration: 'C7', name: 'Driftwood Trading'});

// [from, to, amount, the day as a bank's export spells it, channel]
UNWIND [
  [501, 502, 30, '12/10/2023', 'wire'], [502, 505, 30, '03/11/2023', 'wire'], [505, 501, 25, '20/12/2023', 'cash'],
  [501, 502, 20, '05/01/2024', 'cash'], [501, 502, 20, '19/01/2024', 'cash'], [503, 'C7', 900, '22/01/2024', 'wire'],
  [501, 503, 60, '02/02/2024', 'wire'], [503, 501, 45, '09/02/2024', 'wire'], ['C7', 502, 850, '06/02/2024', 'wire'],
  ['C7', 501, 700, '01/03/2024', 'wire'], [502, 503, 15, '28/03/2024', 'cash'],
  [504, 501, 8, '14/02/2024', 'card'], [504, 502, 12, '14/02/2024', 'card'], [504, 503, 9, '15/02/2024', 'card']
] AS row
MATCH (from:Account|Company), (to:Account|Company)
WHERE coalesce(from.number, from.registration) = row[0] AND coalesce(to.number, to.registration) = row[1]
MERGE (from)-[:PAID {amount: row[2], booked: row[3], channel: row[4]}]->(to);

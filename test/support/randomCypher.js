// A program that writes at random to a small property graph, with the labels, types and properties of linkedModels.js.
// Every node is an :N with a number `n`, by which it is picked. `own` is the label of a created graph among them.

const NODES = 32;
const KEYS = 150;

export const SCHEMA = [
  'CREATE CONSTRAINT FOR (node:N) REQUIRE node.n IS UNIQUE',
  'CREATE CONSTRAINT FOR (node:N) REQUIRE node.id IS UNIQUE',
  'CREATE CONSTRAINT FOR (node:N) REQUIRE node.key IS UNIQUE',
];

const A = 'MATCH (a:N {n: $a})';
const B = 'MATCH (b:N {n: $b})';
const ONE_RELATIONSHIP = `${A} MATCH (a)-[r]-(b) WITH a, r, b ORDER BY (id(r) * $salt) % 101 LIMIT 1`;
const JOIN = 'MATCH (b:N) WHERE b.n IN $some CREATE (a)-[r:$($type)]->(b) SET r = $values';

const ADD_NODE = `UNWIND range($a, $a + ${NODES}) AS n WITH n % ${NODES} AS n WHERE NOT EXISTS { (:N {n: n}) } WITH n LIMIT 1
  CREATE (a:N:$($labels)) SET a = $properties, a.n = n WITH a ${JOIN}`;

/** [weight, statement]. Some break a constraint, and so roll back. */
const STATEMENTS = [
  [12, `${A} ${B} CREATE (a)-[r:$($type)]->(b) SET r = $values`],
  [12, `${A} ${JOIN}`],
  [10, `${ONE_RELATIONSHIP} DELETE r`],
  [3, `${ONE_RELATIONSHIP} DELETE r CREATE (b)-[s:$($type)]->(a) SET s = $values`],
  [5, `${ONE_RELATIONSHIP} SET r += $value`],
  [2, `${ONE_RELATIONSHIP} SET r = {}`],
  [1, `${ONE_RELATIONSHIP} SET r += $value DELETE r`],
  [14, ADD_NODE],
  [2, `${A} DETACH DELETE a`],
  [1, `${ONE_RELATIONSHIP} DETACH DELETE a, b`],
  [1, `${A} SET a.id = $id, a.key = $key, a.size = 3 REMOVE a:$($label) DETACH DELETE a`],
  // The same vertex as another node, and as a copy that has the pack.
  [
    1,
    `${A} WITH a AS old, labels(a) AS labels, a.id AS id, a.key AS key DETACH DELETE old
       CREATE (a:$(labels) {n: $a, id: id, key: key}) WITH a ${JOIN}`,
  ],
  [
    1,
    `${A} WITH a AS old, labels(a) AS labels, properties(a) AS all DETACH DELETE old CREATE (a:$(labels)) SET a = all`,
  ],
  [4, `${A} SET a.id = $id, a.key = $key`],
  [1, `${A} REMOVE a.id, a.key`],
  [1, `${A} SET a.id = $a + 0.5, a.key = $a`],
  [
    2,
    `${A} ${B} WITH a, b, a {.id, .key} AS first, b {.id, .key} AS second REMOVE a.id, a.key SET b += first SET a += second`,
  ],
  [5, `${A} SET a:$($label)`],
  [3, `${A} REMOVE a:$($label)`],
  [1, `${A} SET a:$($label) WITH a ${JOIN}`],
  [6, `${A} SET a += $property`],
  // These take the index properties away, or give a node another's.
  [1, `${A} SET a = {n: a.n, id: a.id, key: a.key, size: 5}`],
  [1, `${A} ${B} WITH a, b {.*, n: a.n, id: a.id, key: a.key} AS copy SET a = copy`],
  [3, 'CREATE (visit:Visit) WITH visit MATCH (old:Visit) WHERE old <> visit DELETE old'],
];
const WEIGHTED = STATEMENTS.flatMap(([weight, text]) => Array(weight).fill(text));

/** More than a ring of 4 megabytes takes of one commit. */
export const HUGE = [
  `MATCH (a:N), (b:N) WHERE a.n < b.n UNWIND range(1, 30) AS copy CREATE (a)-[:A {huge: true}]->(b)`,
  'MATCH ()-[r {huge: true}]->() WITH r SKIP 5 DELETE r',
];

function randomStatement(random, own) {
  const some = (properties) => Object.fromEntries(Object.entries(properties).filter(() => random.next() < 0.92));
  const one = (properties) => Object.fromEntries([random.pick(Object.entries(properties))]);
  const node = () => BigInt(random.int(0, NODES - 1));
  const number = random.int(0, KEYS - 1);
  // A number has one form, as 7 and "7" would be the same key to firmtruss but not to the constraint.
  const keys = { id: [`n${number}`, `${number}`, BigInt(number)][number % 3], key: `k${number}` };
  const start = random.int(0, 12);
  const size = BigInt(random.int(0, 9));
  const values = { size, start, end: start + random.int(0, 8), day: `2024-0${random.int(1, 3)}-1${random.int(0, 9)}` };
  const properties = { size, kind: random.pick(['red', 'green', ['red', 'blue']]), note: `${start}` };
  const label = () => random.pick(['P', 'X', 'X', 'Y', own]);
  const a = node();
  return [
    random.pick(WEIGHTED),
    {
      ...keys,
      a,
      b: node(),
      // Near one another, so that there are triangles.
      some: [1, 2, 3].map(() => (a + BigInt(random.int(1, 6))) % BigInt(NODES)),
      salt: BigInt(random.int(1, 100)),
      type: random.pick('AABC'),
      label: label(),
      labels: [...new Set([label(), ...(random.next() < 0.5 ? ['P', own] : [])])],
      values: some(values),
      value: one(values),
      properties: some({ ...keys, ...properties }),
      property: one(properties),
    },
  ];
}

/** Makes the nodes, with a few relationships each. */
export async function populate({ run }, random, own) {
  for (const text of [ADD_NODE, `${A} ${JOIN}`, `${A} ${JOIN}`]) {
    for (let i = 0; i < NODES; i++) await run(text, randomStatement(random, own)[1]).catch(ignoreRefusal);
  }
}

/** One transaction of one statement or a few, which is now and then rolled back. Whether it committed a change. */
export async function randomTransaction({ driver }, random, own) {
  const statements = Array.from({ length: random.pick([1, 1, 1, 1, 2, 4]) }, () => randomStatement(random, own));
  const rollBack = random.next() < 0.05;
  const session = driver.session({ database: 'neo4j' });
  try {
    const transaction = statements.length > 1 || rollBack ? session.beginTransaction() : session;
    let changed = false;
    for (const [text, parameters] of statements)
      changed = (await transaction.run(`CYPHER 5 ${text}`, parameters)).summary.counters.containsUpdates() || changed;
    if (transaction !== session) await (rollBack ? transaction.rollback() : transaction.commit());
    return changed && !rollBack;
  } catch (error) {
    return ignoreRefusal(error);
  } finally {
    await session.close();
  }
}

/** A constraint may forbid a statement, and another writer may get in its way. */
function ignoreRefusal(error) {
  if (/Constraint|Deadlock|EntityNotFound/.test(error.code) || /deleted|not found|Unable to load/i.test(error.message))
    return false;
  throw error;
}

// A whole database as JSON. An integer is written {int} and a date {date}. A relationship is
// [start, type, end, properties], with its ends given by their places among the nodes.
import { readFileSync } from 'node:fs';
import neo4j from 'neo4j-driver';

/** The `schema`, `nodes` and `relationships` that `other`, a plain client, finds. */
export async function dumpDatabase(other) {
  const constraints = await other.run('SHOW CONSTRAINTS YIELD createStatement');
  const indexes = await other.run(
    "SHOW INDEXES YIELD createStatement, type, owningConstraint WHERE type <> 'LOOKUP' AND owningConstraint IS NULL",
  );
  const nodes = (await other.run('MATCH (n) RETURN n')).map(({ n }) => n);
  const places = new Map(nodes.map(({ elementId }, place) => [elementId, place]));
  return {
    schema: [...constraints, ...indexes].map(({ createStatement }) => createStatement),
    nodes: nodes.map(({ labels, properties }) => ({ labels, properties })),
    relationships: (await other.run('MATCH ()-[r]->() RETURN r')).map(({ r }) => [
      places.get(r.startNodeElementId),
      r.type,
      places.get(r.endNodeElementId),
      r.properties,
    ]),
  };
}

export async function restoreDatabase(other, { schema, nodes, relationships }) {
  for (const statement of schema) await other.run(statement);
  await other.run(
    `UNWIND $nodes AS node CREATE (n:$(node.labels)) SET n = node.properties
     WITH collect(n) AS made UNWIND $relationships AS r
     WITH made[toInteger(r[0])] AS a, r[1] AS type, made[toInteger(r[2])] AS b, coalesce(r[3], {}) AS properties
     CREATE (a)-[r:$(type)]->(b) SET r = properties`,
    { nodes, relationships },
  );
}

/** Takes an object of lists, and gives each item a line. */
export function dumpText(dump) {
  const encode = (_, value) => {
    if (typeof value === 'bigint') return { int: String(value) };
    return neo4j.isDate(value) ? { date: String(value) } : value;
  };
  const lists = Object.entries(dump).map(
    ([name, items]) => `"${name}": [\n${items.map((item) => JSON.stringify(item, encode)).join(',\n')}\n]`,
  );
  return `{\n${lists.join(',\n')}\n}\n`;
}

export function readDump(file) {
  return JSON.parse(readFileSync(file, 'utf8'), (_, value) => {
    if (value?.int !== undefined) return BigInt(value.int);
    return value?.date === undefined ? value : new neo4j.types.Date(...value.date.split('-').map(BigInt));
  });
}

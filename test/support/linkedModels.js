// Property graphs to link, and the edges of a linked graph by walking every way.
import { USER_ERRORS } from './stack.js';

export const GRAPH_LINK = `mutation ($input: GraphLinkInput!) { graphLink(input: $input) { graph { name } ${USER_ERRORS} } }`;

export const link = (stack, input) => stack.mutate(GRAPH_LINK, { input });

export const unlink = (stack, name) =>
  stack.mutate(`mutation ($name: String!) { graphDelete(name: $name) { ${USER_ERRORS} } }`, { name });

/** Every edge that the API shows, as sorted `from to layer` lines, from both of its ends. */
export async function shownEdges(stack, graph) {
  const { vertices } = await stack.graph(
    graph,
    'vertices(first: 100) { nodes { key links(first: 100) { nodes { to { key } layers } } } }',
  );
  return vertices.nodes
    .flatMap(({ key, links }) =>
      links.nodes.flatMap(({ to, layers }) => layers.map((layer) => `${key} ${to.key} ${layer}`)),
    )
    .sort();
}

/** [from, to, layer] rows in the form of `shownEdges`. */
export function bothWays(edges) {
  return [...new Set(edges.flatMap(([u, v, layer]) => [`${u} ${v} ${layer}`, `${v} ${u} ${layer}`]))].sort();
}

/**
 * Nodes `P`, `X` and `Y`, some with two of these labels, and relationships `A`, `B` and `C` between any of them, with
 * loops and repeats. Keys are text, integers or missing, and any other property may be missing too.
 */
export function randomModel(random, { nodeCount = 30, relationshipCount = 210 } = {}) {
  const some = (properties) => Object.fromEntries(Object.entries(properties).filter(() => random.next() < 0.92));
  const nodes = Array.from({ length: nodeCount }, (_, i) => ({
    labels: [...new Set(['PPXY'[i % 4], ...(random.next() < 0.15 ? random.pick('PXY') : [])])],
    properties: some({
      id: random.pick([`n${i}`, `${i}`, BigInt(i)]),
      size: BigInt(random.int(0, 9)),
      kind: random.pick(['red', 'green', ['red', 'blue']]),
    }),
  }));
  const relationships = Array.from({ length: relationshipCount }, () => {
    const start = random.int(0, 20);
    return {
      from: random.int(0, nodeCount - 1),
      to: random.int(0, nodeCount - 1),
      type: random.pick('ABC'),
      properties: some({
        size: random.pick([BigInt, Number, String])(random.int(0, 9)),
        start,
        end: start + random.int(0, 6),
        day: `2024-0${random.int(1, 3)}-1${random.int(0, 9)}`,
      }),
    };
  });
  return { nodes, relationships };
}

export async function storeModel(other, { nodes, relationships }) {
  await other.run(
    `UNWIND $nodes AS row CREATE (node:$(row.labels)) SET node = row.properties
     WITH collect(node) AS nodes
     UNWIND $relationships AS row WITH row, nodes[toInteger(row.from)] AS from, nodes[toInteger(row.to)] AS to
     CREATE (from)-[relationship:$(row.type)]->(to) SET relationship = row.properties`,
    { nodes, relationships },
  );
}

/** What is in the database now, apart from firmtruss's own nodes. */
export async function readModel(other) {
  const nodes = await other.run(
    `MATCH (n) WHERE none(label IN labels(n) WHERE label CONTAINS 'FirmTruss')
     RETURN elementId(n) AS id, labels(n) AS labels, properties(n) AS properties`,
  );
  const relationships = await other.run(
    'MATCH (a)-[r]->(b) RETURN elementId(a) AS from, elementId(b) AS to, type(r) AS type, properties(r) AS properties',
  );
  const place = new Map(nodes.map(({ id }, i) => [id, i]));
  return {
    nodes,
    relationships: relationships.map((row) => ({ ...row, from: place.get(row.from), to: place.get(row.to) })),
  };
}

/** Only for the one format, `dd/MM/yyyy`. */
const iso = (value, dateFormat) => (dateFormat ? value?.split('/').reverse().join('-') : value);

/** Only for numbers, plain text and days. */
function meets({ properties }, { property, equals, notEquals, atLeast, atMost, in: among, dateFormat }) {
  const value = iso(properties[property], dateFormat);
  if (value === undefined) return false;
  if (among || equals !== undefined)
    return !Array.isArray(value) && (among ?? [equals]).map(String).includes(String(value));
  if (notEquals !== undefined) return Array.isArray(value) || String(value) !== String(notEquals);
  const ordered = typeof (atLeast ?? atMost) === 'string' ? value : Number(value);
  return (atLeast ?? ordered) <= ordered && ordered <= (atMost ?? ordered);
}

const PERIOD_NAMES = {
  MONTH: (day) => day.slice(0, 7),
  QUARTER: (day) => `${day.slice(0, 4)}-Q${'111222333444'[day.slice(5, 7) - 1]}`,
};

/** Whether a pair's ways, are enough. Amounts have one decimal at most. */
function reaches(ways, labels, { minCount, minSum }) {
  if (minCount === undefined && !minSum) return true;
  const named = (name) => name === (minSum?.on ?? name);
  const elements = new Set(
    ways.flatMap(({ via, over }) => [
      ...over.filter(({ type }) => named(type)),
      ...via.filter((_, place) => typeof labels[place] === 'string' && named(labels[place])),
    ]),
  );
  const tenths = [...elements].flatMap(({ properties }) => properties[minSum?.property] ?? []).map(inTenths);
  const sum = tenths.reduce((a, b) => a + b, 0);
  return new Set(ways.map(({ id }) => id)).size >= minCount || (tenths.length > 0 && sum >= inTenths(minSum.atLeast));
}

const inTenths = (amount) => Math.round(10 * Number(amount));

/** `edges` are [from, to, layer], each once. */
export function naiveGraph({ nodes, relationships }, { also = [], layers, ...own }) {
  const kinds = [own, ...also];
  const kindOf = (node) =>
    kinds.find(({ label, keyProperty }) => node.labels.includes(label) && keyProperty in node.properties);
  const keyOf = (node, kind = kindOf(node)) =>
    `${kind === own ? '' : `${kind.label}:`}${node.properties[kind.keyProperty]}`;
  const isVertex = (node, kind = kindOf(node)) => kind && (kind.where ?? []).every((test) => meets(node, test));
  /** In a way's labels, a list stands for a vertex. */
  const ends = kinds.map(({ label }) => label);
  const steps = new Map(nodes.map((node) => [node, []]));
  for (const relationship of relationships) {
    steps.get(nodes[relationship.from]).push([relationship, nodes[relationship.to]]);
    steps.get(nodes[relationship.to]).push([relationship, nodes[relationship.from]]);
  }

  /** Every way that fits the labels and types, starts at a vertex, visits no node twice and meets the conditions. */
  function walks(labels, types, conditions) {
    const fits = (node, place) => {
      const has = node.labels.filter((label) => [labels[place]].flat().includes(label));
      const tested = conditions.filter((test) => has.includes(test.on));
      return labels[place] === undefined || (has.length > 0 && tested.every((test) => meets(node, test)));
    };
    let ways = nodes.filter((node) => isVertex(node) && fits(node, 0)).map((node) => ({ via: [node], over: [] }));
    types.forEach((allowed, hop) => {
      ways = ways.flatMap(({ via, over }) =>
        steps
          .get(via.at(-1))
          .filter(([step, node]) => allowed.includes(step.type) && !via.includes(node) && fits(node, hop + 1))
          .filter(([step]) => conditions.every((test) => (test.on ?? step.type) !== step.type || meets(step, test)))
          .map(([step, node]) => ({ via: [...via, node], over: [...over, step] })),
      );
    });
    return ways;
  }

  function edgesOf({ types, path, name, through, maxShared = 1000, minShared = 1, overlap, where = [], ...rest }) {
    const hops = path ?? (through ? [{ types, label: through }, { types }] : [{ types }]);
    const labels = [ends, ...hops.slice(0, -1).map((hop) => hop.label), ends];
    const mayEnd = (node) => node.labels.includes(hops.at(-1).label ?? node.labels[0]);
    const hopTypes = hops.map((hop) => hop.types);
    const cut = through ? labels.indexOf(through, 1) : 0;
    const halves = [
      ...walks(labels.slice(0, cut + 1), hopTypes.slice(0, cut), where),
      ...(through ? walks(labels.slice(cut).reverse(), hopTypes.slice(cut).reverse(), where) : []).filter(({ via }) =>
        mayEnd(via[0]),
      ),
    ];
    const reach = new Map(
      nodes.map((node) => [
        node,
        new Set(halves.filter(({ via }) => via.at(-1) === node).map(({ via }) => via[0])).size,
      ]),
    );
    const waysByEdge = new Map();
    for (const { via, over } of walks(labels, hopTypes, where)) {
      if (!isVertex(via.at(-1)) || !mayEnd(via.at(-1)) || (through && reach.get(via[cut]) > maxShared)) continue;
      const times = (end) => over.map(({ properties }) => iso(properties[overlap[end]], overlap.dateFormat));
      if (overlap && !times('start').every((start) => times('end').every((end) => start <= end))) continue;
      const values = [(through ? via[cut] : over[0]).properties[rest.splitBy] ?? []].flat();
      const names = values.map(
        (value) => `${name}:${PERIOD_NAMES[rest.splitEvery]?.(iso(value, rest.dateFormat)) ?? value}`,
      );
      const id = over
        .map((step) => relationships.indexOf(step))
        .sort()
        .join();
      for (const layer of rest.splitBy ? names : [name]) {
        const edge = JSON.stringify([...[keyOf(via[0]), keyOf(via.at(-1))].sort(), layer]);
        if (!waysByEdge.get(edge)?.push({ id, via, over })) waysByEdge.set(edge, [{ id, via, over }]);
      }
    }
    return [...waysByEdge]
      .filter(([, ways]) => new Set(ways.map(({ via }) => via[cut])).size >= minShared && reaches(ways, labels, rest))
      .map(([edge]) => JSON.parse(edge));
  }

  return { keys: nodes.filter((node) => isVertex(node)).map((node) => keyOf(node)), edges: layers.flatMap(edgesOf) };
}

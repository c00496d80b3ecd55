// The operations of query/, and the few that only a graph in Neo4j has.
import { quote } from '../../core/error.js';
import { decompose } from '../../firmtruss/decompose.js';
import type { ExportSource } from '../../formats/writeGraph.js';
import { shared } from '../../graph/arrays.js';
import { namedGraphOf } from '../../indexing/snapshot.js';
import {
  type GraphFacts,
  type InLayers,
  type Operation,
  type OperationContext,
  operation,
} from '../../query/operation.js';
import { operations, type Signatures } from '../../query/operations.js';
import { linkSkylines, vertexSkylines } from '../../search/skylines.js';
import type { GraphSource, KeyPair } from '../../search/source.js';
import type { Definition } from '../../store/definition.js';
import { readDetails } from '../../store/vertices/vertices.js';
import { enforce, type Limits } from '../limits.js';
import type { ReadSession } from './readSession.js';
import { summaryOf } from './storedSource.js';

interface StoredContext extends OperationContext {
  readonly session: ReadSession;
}

const KEYS_A_READ = 20_000;
const allLayers = (_: null): InLayers => ({ layers: null });

const entries = {
  ...operations,

  summary: operation({ check: allLayers, run: ({ session }: StoredContext) => summaryOf(session), unconfirmed: true }),

  packs: operation({
    check: (request: { keys: readonly string[] } & InLayers) => request,
    async run({ session, monitor }: StoredContext, { keys }) {
      const packs = await session.packs.get(keys);
      monitor.spend(packs.reduce((bytes, pack) => bytes + (pack?.length ?? 0), 0));
      return { packs, layers: session.packs.layers };
    },
    unconfirmed: true,
  }),

  /** As a JSON string in UTF-8, in shared memory, so that the main thread can send it without a copy. */
  encodedExport: operation({
    check: operations.export.check,
    run: async (context, args) =>
      shared<Uint8Array>(new TextEncoder().encode(JSON.stringify(await operations.export.run(context, args)))),
  }),

  /** Null for a key that is no vertex. */
  vertexSkylines: operation({
    check: (keys: readonly string[]) => ({ keys, layers: null }),
    async run({ session, source, monitor }: StoredContext, { keys }) {
      const found = await verticesAmong(session, keys);
      return inPlaces(
        keys,
        (key) => found.has(key),
        (some) => vertexSkylines(source, some, monitor),
      );
    },
  }),

  /** Null for two keys that have no link. */
  linkSkylines: operation({
    check: (links: readonly KeyPair[]) => ({ links, layers: null }),
    async run({ session, source, monitor }: StoredContext, { links }) {
      const found = await verticesAmong(session, links.flat());
      const skylines = await inPlaces(
        links,
        (ends) => ends.every((key) => found.has(key)),
        (some) => linkSkylines(source, some, monitor),
      );
      return skylines.map((skyline) => (skyline?.length ? skyline : null));
    },
  }),

  /** With its skylines, from the index if that is read. */
  wholeGraph: operation({
    check: allLayers,
    async run({ session, readVertexData, monitor }: StoredContext): Promise<ExportSource> {
      const snapshot = await session.whole();
      const { graph, layers, skylines = decompose(graph, monitor) } = snapshot;
      const keys = [...namedGraphOf(snapshot).keys];
      return { graph, keys, layers, skylines, vertexData: await readVertexData(keys) };
    },
  }),
};

type Signature = Signatures<typeof entries>;
export type Name = keyof Signature;
export type RequestOf<N extends Name> = Signature[N]['request'];
export type ArgsOf<N extends Name> = Signature[N]['args'] & InLayers;
export type ResultOf<N extends Name> = Signature[N]['result'];

export const storedOperations: { [N in Name]: Operation<RequestOf<N>, ArgsOf<N>, ResultOf<N>, StoredContext> } =
  entries;

export function factsOf({ name, origin, attributeProperties }: Definition, limits: Limits): GraphFacts {
  const remedy =
    origin === 'LINKED'
      ? 'Link it with `attributeProperties`.'
      : 'Give it some with verticesSet, or import it with --attributes.';
  return {
    attributeNames: attributeProperties,
    noAttributes: `The graph ${quote(name)} has no attributes. ${remedy}`,
    checkQuerySize: (count) => enforce(limits, 'maxQueryVertices', count, `This query has ${count} vertices`),
  };
}

export function contextOf(session: ReadSession, source: GraphSource): StoredContext {
  return {
    session,
    source,
    attributeNames: session.plan.version.definition.attributeProperties,
    readAttributes: (keys, names) => session.attributes(keys, names),
    readVertexData: (keys) => readVertexData(session, keys),
    workLimit: session.limits.maxAttributedWork,
    monitor: session.monitor,
  };
}

async function verticesAmong(session: ReadSession, keys: readonly string[]): Promise<Set<string>> {
  const { snapshot, plan } = session;
  if (snapshot && plan.scan) {
    const all = namedGraphOf(snapshot).keys;
    return new Set(keys.filter((key) => all.find(key) >= 0));
  }
  const packs = await session.packs.get(keys, true);
  return new Set(keys.filter((_, i) => packs[i] !== undefined));
}

/** Computes the values of the admitted items together, and gives null for the others. */
async function inPlaces<Item, Value>(
  items: readonly Item[],
  admits: (item: Item) => boolean,
  compute: (admitted: Item[]) => Promise<Value[]>,
): Promise<(Value | null)[]> {
  const values = await compute(items.filter(admits));
  let next = 0;
  return items.map((item) => (admits(item) ? values[next++] : null));
}

/** The key and the name have places of their own in every format. The parts of a name stay properties too. */
async function readVertexData(session: ReadSession, keys: readonly string[]): Promise<ExportSource['vertexData']> {
  const data = new Map<number, { name?: string; properties: Record<string, unknown> }>();
  for (let first = 0; first < keys.length; first += KEYS_A_READ) {
    const some = keys.slice(first, first + KEYS_A_READ);
    session.monitor.progress('Reading vertices', first / keys.length);
    session.monitor.spend(5000 * some.length);
    const details = await session.read((context) => readDetails(context, some));
    some.forEach((key, i) => {
      const found = details.get(key);
      if (!found) return;
      const { kind, name, properties } = found;
      const placed = [kind.keyProperty, ...(kind.nameProperties.length === 1 ? kind.nameProperties : [])];
      const others = Object.entries(properties).filter(([property]) => !placed.includes(property));
      if (name !== null || others.length > 0)
        data.set(first + i, { name: name ?? undefined, properties: Object.fromEntries(others) });
    });
  }
  return data;
}

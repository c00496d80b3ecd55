// Gives the index one batch of other programs' changes, as the feed tells them. It reads nothing far from them.
import { randomUUID } from 'node:crypto';
import { MAX_LAYERS } from '../core/names.js';
import type { WorkMonitor } from '../core/workMonitor.js';
import { maintainIndex } from '../firmtruss/maintain.js';
import { DamagedIndex } from '../firmtruss/pack.js';
import { edgeCountOf, type GraphRecord, namesOf, type StoredIndex } from '../store/definition.js';
import { type ChangedEdges, readChangedEdges } from '../store/feed/changedEdges.js';
import { type FeedPosition, keysOf } from '../store/feed/changes.js';
import { countedAgain, type LinkEdit, summaryAfter } from '../store/feed/summary.js';
import type { Transaction } from '../store/neo4j/database.js';
import { kindOf } from '../store/neo4j/failure.js';
import { statement } from '../store/neo4j/statement.js';
import type { ReadContext } from '../store/readContext.js';
import type { Store } from '../store/store.js';
import { dataStamp, feedStart, type GraphVersion, isVerified, verificationOf } from '../store/versions/graphVersion.js';
import { findDisplaced, PacksUnknown, readIndexPacks } from './movedPacks.js';
import { differingLinks } from './packedLinks.js';
import { edgesOfPack, packBatches, packWrite, rememberPacks } from './packs.js';
import { addPoints, numbered } from './update.js';

/**
 * One transaction under the graph's lock, so of several servers one does the work, and the others find it done.
 * False, with nothing written, where it takes a scan.
 */
export async function catchUp(store: Store, version: GraphVersion, monitor: WorkMonitor): Promise<boolean> {
  const { definition, now } = version;
  const write = async (transaction: Transaction) => {
    const record = await store.lock(transaction, definition);
    const start = feedStart({ ...version, ...record });
    const { index, verified } = record.state;
    if (!start || !verified || !index?.whole || index.miscounted) throw new PacksUnknown();
    if (start.position > (version.feed?.position ?? 0) || isVerified({ ...version, ...record })) return;
    const context = { runner: transaction, definition: record.definition, now, monitor };
    const { reached, ...state } = await writeBatch(transaction, context, record, index, start);
    const stamp = randomUUID();
    store.records.update(
      transaction,
      {
        ...record,
        stamp,
        state: {
          summary: state.summary,
          index: { ...state.index, repacked: { stamp, dataStamp: dataStamp(record) } },
          verified: { ...verificationOf(state.index, version, stamp), at: Math.max(now, verified.at), feed: reached },
        },
      },
      { indexed: true },
    );
  };
  return store.database.write(write).then(
    () => true,
    (error) => {
      if (error instanceof PacksUnknown || error instanceof DamagedIndex || kindOf(error) === 'TOO_LARGE') return false;
      throw error;
    },
  );
}

async function writeBatch(
  transaction: Transaction,
  context: ReadContext,
  { state }: GraphRecord,
  index: StoredIndex,
  start: FeedPosition,
) {
  const { definition, monitor } = context;
  const changed = await readChangedEdges(context, start, state.summary.vertexCount);
  if (!changed) throw new PacksUnknown();
  const { before, read } = rememberPacks((keys) => readIndexPacks(context, index, start, keys));
  // These may have no pack on their nodes, or another's, even where their links are as they were.
  const moved = [...new Set([...keysOf(changed.vertices), ...(index.displaced ?? []).map(([key]) => key)])];
  await read([...new Set([...changed.edges.keys(), ...moved])]);

  const links = changedLinks(changed, before, index.layers, monitor);
  const layers = [...new Set([...index.layers, ...links.flatMap(({ after }) => after)])];
  if (layers.length > MAX_LAYERS) throw new PacksUnknown();
  const named = links.map(({ from, to, after }) => ({ from, to, layers: after }));
  const change = await maintainIndex(numbered(named, layers), read, { edgeCount: edgeCountOf(state.summary) }, monitor);
  if (!change) throw new PacksUnknown();
  const counts = changed.nodesChanged ? await countedAgain(context, state.summary, changed.vertices) : state.summary;

  const packs = new Map([...moved.map((key) => [key, before.get(key) as Uint8Array] as const), ...change.packs]);
  const ids = changed.vertices.filter(({ after }) => after === null).map(({ node }) => node);
  const ofGraph = { created: definition.origin === 'CREATED', label: definition.label };
  if (ids.length > 0) transaction.send(statement('index/clearNodes', { ids, ...ofGraph }, namesOf(definition)));
  for (const rows of packBatches(definition, packs)) transaction.send(packWrite(definition, rows));
  const displaced = await findDisplaced(context, changed.reached, (key) => packs.get(key));
  if (!displaced) throw new PacksUnknown();
  const points = addPoints(index.points ?? [], change.points);
  return {
    reached: changed.reached,
    summary: summaryAfter(definition, counts, links),
    index: { layers, points, whole: true, ...(changed.mixed && { mixed: true }), ...displaced },
  };
}

/** The links on which the vertices' edges and their packs differ, each once. */
function changedLinks(
  { edges }: ChangedEdges,
  packs: ReadonlyMap<string, Uint8Array>,
  layerNames: readonly string[],
  monitor: WorkMonitor,
): LinkEdit[] {
  const links: LinkEdit[] = [];
  for (const [from, found] of edges) {
    const pack = packs.get(from) as Uint8Array;
    monitor.spend(20 * pack.length + 100 * (found?.length ?? 0));
    for (const link of differingLinks(edgesOfPack(pack, layerNames), found ?? [])) {
      if (from < link.to || !edges.has(link.to)) links.push({ from, ...link });
    }
  }
  return links;
}

import { randomUUID } from 'node:crypto';
import { FirmTrussError, quote } from '../core/error.js';
import type { WorkMonitor } from '../core/workMonitor.js';
import { type IndexWork, updateIndex } from '../indexing/update.js';
import { edgeCountOf } from '../store/definition.js';
import { summaryAfter } from '../store/feed/summary.js';
import type { Store } from '../store/store.js';
import { addEdges, type EdgeInput, removeEdges } from './edges.js';
import type { Apply } from './effect.js';
import type { VertexInput } from './vertexInput.js';
import { removeVertices, setVertices } from './vertices.js';

export type Edit =
  | { readonly kind: 'edgesAdd' | 'edgesRemove'; readonly items: readonly EdgeInput[] }
  | { readonly kind: 'verticesSet'; readonly items: readonly VertexInput[] }
  | { readonly kind: 'verticesRemove'; readonly items: readonly string[] };

export interface Edited {
  readonly changed: number;
  readonly skipped: number;
  /** Whether the edit may have left a fresh index in need of a check. */
  readonly unsettled: boolean;
  readonly work?: IndexWork;
}

/** One transaction holds the edit, the graph's counts and its index. */
export async function editGraph(store: Store, name: string, edit: Edit, monitor: WorkMonitor): Promise<Edited> {
  const apply = prepare(edit);
  monitor.spend(2000 * edit.items.length);
  return store.database.write(async (transaction) => {
    const record = await store.lock(transaction, { name });
    if (record.definition.origin === 'LINKED') {
      const message = `${quote(name)} is linked to data of your own, which firmtruss never changes. Write to it with Cypher; searches follow.`;
      throw new FirmTrussError('READ_ONLY', message, ['graph']);
    }
    const effect = await apply(transaction, record.definition);
    const { changed, definition, links = [], removed = [], verticesAdded = 0 } = effect;
    const skipped = edit.items.length - changed;
    if (changed === 0) return { changed, skipped, unsettled: false };

    const { state } = record;
    const vertexCount = state.summary.vertexCount + verticesAdded;
    const summary = summaryAfter(definition, { ...state.summary, vertexCount }, links);
    const { index } = state;
    const followed =
      index?.whole && links.length + removed.length > 0
        ? await updateIndex(
            transaction,
            definition,
            index,
            { links, removed, edgeCount: edgeCountOf(summary) },
            monitor,
          )
        : { index, work: undefined };
    if (effect.last) transaction.send(effect.last);
    const stamp = randomUUID();
    const verified = state.verified?.stamp === record.stamp && !effect.unknown ? { ...state.verified, stamp } : null;
    store.records.update(transaction, { definition, stamp, state: { summary, verified, index: followed.index } });
    const newNames = edit.kind === 'verticesSet' || definition.layers.length > record.definition.layers.length;
    return {
      changed,
      skipped,
      work: followed.work,
      unsettled: newNames || followed.index?.whole !== state.index?.whole,
    };
  });
}

function prepare(edit: Edit): Apply {
  switch (edit.kind) {
    case 'edgesAdd':
      return addEdges(edit.items);
    case 'edgesRemove':
      return removeEdges(edit.items);
    case 'verticesSet':
      return setVertices(edit.items);
    case 'verticesRemove':
      return removeVertices(edit.items);
  }
}

import { randomUUID } from 'node:crypto';
import { FirmTrussError, quote } from '../../core/error.js';
import { Cache } from '../../runtime/cache.js';
import {
  type Definition,
  FORMAT_VERSION,
  footprint,
  type GraphRecord,
  type GraphState,
  type Omission,
} from '../definition.js';
import type { Transaction } from '../neo4j/database.js';
import { statement } from '../neo4j/statement.js';
import { toDateTime } from '../neo4j/values.js';

/** [name, format, stamp, revision, updated], and [definition, state] unless the revision was known. */
export type RecordRow = [string, bigint, string, string, bigint, string?, string?];

const REMEMBERED_MEGABYTES = 32;
/** Of a layer or a skyline point, once parsed. */
const BYTES_PER_ENTRY = 200;

/** Reads and writes the nodes that define graphs, and remembers each one's last revision, to spare parsing it again. */
export class Records {
  private readonly latest = new Cache(REMEMBERED_MEGABYTES);
  private readonly inMemory = new Map<string, GraphRecord>();

  /** The records to tell a statement of, and to hand to `parse` with its rows. A list of all graphs reads them anew. */
  known(name: string | null): GraphRecord[] {
    const record = name === null ? undefined : this.latest.get<GraphRecord>(name);
    return record ? [record] : [];
  }

  /** People copy nodes. Of several with one name the latest counts, and a copy that was given another name is no graph. */
  parse(rows: readonly RecordRow[], known: readonly GraphRecord[]): GraphRecord[] {
    const byName = new Map<string, GraphRecord>();
    const oldestFirst = rows.toSorted((a, b) => Number(a[4] ?? 0) - Number(b[4] ?? 0));
    for (const [name, format, stamp, revision, , definition, state] of oldestFirst) {
      checkFormat(format, `The graph ${quote(String(name))}`);
      const same = known.find((record) => record.revision === revision);
      const parts = same ?? (definition && state && { definition: JSON.parse(definition), state: parseState(state) });
      if (!parts || parts.definition.name !== name) continue;
      byName.set(name, { definition: parts.definition, state: parts.state, stamp, revision });
    }
    return [...byName.values()];
  }

  /** Only for records that were read with no commit in flight: one that was half visible must not outlive its read. */
  remember(records: readonly GraphRecord[]): void {
    for (const record of records) {
      const { definition, state } = record;
      const entries = definition.layers.length + state.summary.layers.length + (state.index?.points?.length ?? 0);
      this.latest.set(definition.name, record, BYTES_PER_ENTRY * (10 + entries));
    }
  }

  /** Those of a server that may not write: all, or the one of this name. */
  held(name: string | null): GraphRecord[] {
    return [...this.inMemory.values()].filter(({ definition }) => name === null || definition.name === name);
  }

  /** Nothing of ours changes such a graph, so its stamp stays. */
  hold(definition: Definition, state: GraphState): void {
    this.inMemory.set(definition.name, { definition, state, stamp: definition.id, revision: randomUUID() });
  }

  release(name: string): void {
    this.inMemory.delete(name);
  }

  /** Takes the graph's lock until the transaction ends. Null where there is no such graph. */
  async lock(transaction: Transaction, name: string): Promise<GraphRecord | null> {
    const known = this.known(name);
    const query = statement('graphs/lock', { name, known: known.map((record) => record.revision) });
    const rows = await transaction.rows<[RecordRow]>(query);
    const records = this.parse(rows.flat(1), known);
    this.remember(records);
    return records[0] ?? null;
  }

  /** Replaces whatever has this name. The caller holds the ledger's lock, and the graph's if there is one. */
  create(transaction: Transaction, definition: Definition, state: GraphState, stamp: string): void {
    this.delete(transaction, definition.name);
    transaction.send(statement('graphs/create', this.stored({ definition, state, stamp }, true)));
  }

  /** The caller holds the graph's lock. `indexed` says that the index has just been built or checked. */
  update(transaction: Transaction, record: Omit<GraphRecord, 'revision'>, { indexed = false } = {}): void {
    transaction.send(statement('graphs/update', this.stored(record, indexed)));
  }

  delete(transaction: Transaction, name: string): void {
    this.latest.delete(name);
    transaction.send(statement('graphs/delete', { name }));
  }

  private stored({ definition, state, stamp }: Omit<GraphRecord, 'revision'>, indexed: boolean) {
    const revision = randomUUID();
    // Harmless if the transaction fails: no node will ever have this revision.
    this.remember([{ definition, state, stamp, revision }]);
    const onNodes = state.index && definition.indexStorage === 'NODES';
    const properties = {
      name: definition.name,
      format: BigInt(FORMAT_VERSION),
      stamp,
      revision,
      definition: JSON.stringify(definition),
      state: JSON.stringify(state),
      readableLabel: definition.readableLabel ?? null,
      ...footprint(definition),
      ...(indexed && onNodes && state.verified && { indexedAt: toDateTime(state.verified.at) }),
    };
    return { properties };
  }
}

/** Release 0.1.0 stored what it left out by these words alone. */
const KINDS_BY_REASON = new Map<string, Omission['kind']>([
  ['repeated edges', 'REPEATED'],
  ['nodes without a key', 'KEYLESS'],
]);

function parseState(json: string): GraphState {
  const state: GraphState = JSON.parse(json);
  const leftOut = state.summary.leftOut.map((entry) => {
    const kind = entry.kind ?? KINDS_BY_REASON.get(entry.reason);
    return kind ? { ...entry, kind } : entry;
  });
  return { ...state, summary: { ...state.summary, leftOut } };
}

export function checkFormat(format: bigint | null, what: string): void {
  if (format === null || format <= FORMAT_VERSION) return;
  throw new FirmTrussError(
    'UNSUPPORTED_FORMAT',
    `${what} is stored in format version ${format}, and this release reads up to version ${FORMAT_VERSION}. Upgrade firmtruss.`,
    undefined,
    `The database holds format version ${format}, and this release reads up to version ${FORMAT_VERSION}. Upgrade firmtruss.`,
  );
}

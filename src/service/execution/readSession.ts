import { hasCode } from '../../core/error.js';
import { type Memo, privateMemo, scoped } from '../../core/memo.js';
import type { WorkMonitor } from '../../core/workMonitor.js';
import { DamagedIndex } from '../../firmtruss/pack.js';
import { readIndexedGraph } from '../../indexing/packs.js';
import { namedGraphOf, type Snapshot, snapshotOf } from '../../indexing/snapshot.js';
import type { Cache } from '../../runtime/cache.js';
import type { RawAttributes } from '../../search/attributed/features.js';
import { edgeCountOf } from '../../store/definition.js';
import { touchedSince } from '../../store/feed/touchedSince.js';
import { BYTES_PER_EDGE, type WholeGraphOptions } from '../../store/layers/readEdges.js';
import { findNodes } from '../../store/layers/rescan.js';
import { isWorthRescanning, ScannedGraph, SMALL_GRAPH, scanGraph } from '../../store/layers/scannedGraph.js';
import type { ReadContext } from '../../store/readContext.js';
import { ChangingVertices, type Confirmation, confirm, type Rereadable } from '../../store/versions/confirm.js';
import { GraphReader } from '../../store/versions/graphReader.js';
import { readAttributes } from '../../store/vertices/vertices.js';
import { enforce, type Limits } from '../limits.js';
import type { TaskContext } from '../threads/taskContext.js';
import { matchesIndex, type Packs } from './indexMatch.js';
import { KeyedReads } from './keyedReads.js';
import { PackReads, type Session } from './packReads.js';
import { cacheNameOf, Interruption, type ReadPlan } from './plan.js';

const PATIENCE = { milliseconds: 1000, failures: 6 };
/** Finding that a graph is as it was costs about this share of reading it. */
const RESCAN_COST = 0.25;

/** The reads of one attempt. It keeps what it has read, so that it can confirm it, and shares what is of the plan's version. */
export class ReadSession implements Session {
  verticesRead = 0;
  snapshot: Snapshot | undefined;
  readonly limits: Limits;
  readonly monitor: WorkMonitor;
  readonly packs: PackReads;
  private readonly cache: Cache;
  private readonly reader: GraphReader;
  private readonly sharedMemo: Memo | null;
  private ownMemo = privateMemo();
  private readonly attributeReads = new Map<string, KeyedReads<RawAttributes>>();
  /** All that the operation's result rests on. */
  private readonly parts: Rereadable[] = [];
  private scanned: ScannedGraph | undefined;
  private hasNewReads = false;
  private readsProperties = false;

  constructor(
    private readonly task: TaskContext,
    readonly plan: ReadPlan,
  ) {
    const { store, cache, limits, monitor, main } = task;
    const { version, snapshot } = plan;
    const name = cacheNameOf(plan);
    this.cache = cache;
    this.limits = limits;
    this.monitor = monitor;
    this.snapshot = snapshot;
    this.reader = new GraphReader(store, version, monitor, plan.index !== null);
    this.sharedMemo = name === null ? null : scoped(cache, name);
    this.packs = new PackReads(this, cache, main);
  }

  get readMs(): number {
    return this.reader.readMs;
  }

  /** Whether another program has committed since the plan's version. That leaves an index's packs alone. */
  get disturbed(): boolean {
    return this.reader.disturbed;
  }

  get isUnconfirmed(): boolean {
    return !this.plan.index && this.disturbed && this.hasNewReads;
  }

  /** For what is derived from packs as they are read. Without the index, a later read may be of another state. */
  get regionMemo(): Memo {
    return (this.plan.index && this.sharedMemo) || this.ownMemo;
  }

  /** For what is derived from the whole graph. It serves later versions too, while the graph stays the same. */
  memoOf(snapshot: Snapshot): Memo {
    return scoped(this.cache, snapshot.id);
  }

  /** What a scan is likely to cost, where reading the whole graph costs 1. */
  get scanCost(): number {
    return this.plan.earlier?.consistent && isWorthRescanning(this.plan.version) ? RESCAN_COST : 1;
  }

  /** Whether the limits allow the whole graph to be read. */
  get mayScan(): boolean {
    const { summary } = this.plan.version.state;
    const fits = BYTES_PER_EDGE * edgeCountOf(summary) <= this.limits.maxSearchMegabytes * 2 ** 20;
    return fits && this.verticesRead + summary.vertexCount <= this.limits.maxVerticesRead;
  }

  async attributes(keys: readonly string[], names: readonly string[]): Promise<RawAttributes[]> {
    if (names.length === 0) return keys.map(() => undefined);
    const read = (some: readonly string[]) => {
      this.monitor.spend(5000 * some.length);
      return this.read((context) => readAttributes(context, some, names));
    };
    const reads = this.attributeReads.get(JSON.stringify(names)) ?? this.keyed<RawAttributes>(read, read);
    this.attributeReads.set(JSON.stringify(names), reads);
    return reads.get(keys);
  }

  async whole(): Promise<Snapshot> {
    const { version, index } = this.plan;
    const options = { megabytes: this.limits.maxSearchMegabytes };
    if (!this.snapshot) {
      const { summary } = version.state;
      // What has been read by key would have to be confirmed as well.
      if (!index && !this.plan.scan && this.hasNewReads && edgeCountOf(summary) > SMALL_GRAPH)
        throw new Interruption('SCAN_IS_CHEAPER');
      this.count(summary.vertexCount, 0);
      this.needMemory(BYTES_PER_EDGE * edgeCountOf(summary));
      this.monitor.spend(200 * (summary.vertexCount + edgeCountOf(summary)));
      this.snapshot = index
        ? snapshotOf(await this.read((context) => readIndexedGraph(context, version.state.index?.layers ?? [])))
        : await this.scan(options);
      this.count(this.snapshot.graph.vertexCount);
    }
    const { summary } = this.snapshot;
    if (!index && summary && !this.scanned) {
      this.scanned = new ScannedGraph(
        { named: namedGraphOf(this.snapshot), summary },
        this.reader,
        options,
        this.monitor,
      );
      this.parts.push(this.scanned);
    }
    return this.snapshot;
  }

  /** Values that the operation's result rests on, and that `confirm` therefore covers. */
  keyed<Value>(...reads: ConstructorParameters<typeof KeyedReads<Value>>): KeyedReads<Value> {
    this.readsProperties = true;
    return this.include(new KeyedReads(...reads));
  }

  /** Has `confirm` cover this too. */
  include<Part extends Rereadable>(part: Part): Part {
    this.parts.push(part);
    return part;
  }

  /** Says that values have been taken on which `confirm` has not seen. */
  noteNewReads(): void {
    this.hasNewReads = true;
  }

  /** Any read of this graph. On a quiet database its own bookmark shows, at no cost, that it is of the plan's version. */
  read<T>(work: (context: ReadContext) => Promise<T>, together = false): Promise<T> {
    this.hasNewReads = true;
    return this.checked(this.reader.read(work, together));
  }

  /** Reads everything again, and keeps the new values. Where they differ, the operation has to be run again. */
  async confirm(): Promise<Confirmation> {
    const confirmation: Confirmation = (await this.isUntouched())
      ? { verdict: 'CONFIRMED', changed: false }
      : await confirm(this.reader, this.parts, this.changing(), PATIENCE, () => this.isAsIndexed());
    this.hasNewReads = false;
    if (!confirmation.changed) return confirmation;
    await this.stopIfEdited();
    this.ownMemo = privateMemo();
    if (this.scanned) this.snapshot = snapshotOf(this.scanned.graph);
    return confirmation;
  }

  /** What `use` makes of the plan's reference. Null where there is none, it is being rewritten, or it is past a limit. */
  async fromReference<T>(use: (index: Packs) => Promise<T>): Promise<T | null> {
    const { version, reference: index } = this.plan;
    if (!index) return null;
    const { packs } = new ReadSession(this.task, { version, index, scan: false, snapshot: index.snapshot });
    return use(packs).catch((error) =>
      error instanceof Interruption || error instanceof DamagedIndex || hasCode(error, 'LIMIT_EXCEEDED')
        ? null
        : Promise.reject(error),
    );
  }

  needMemory(bytes: number): void {
    const megabytes = bytes / 2 ** 20;
    enforce(this.limits, 'maxSearchMegabytes', megabytes, `This search needs about ${Math.ceil(megabytes)} MB`);
  }

  /** Whether what is read now is of the plan's version, and so may be cached under its name. */
  get isOfPlan(): boolean {
    return this.plan.index !== null || !this.disturbed;
  }

  /** Whether the feed proves that no commit since the plan's version has changed what is held. */
  private async isUntouched(): Promise<boolean> {
    const { reader } = this;
    if (!reader.version.feed || this.scanned || (await reader.isEdited())) return false;
    const touched = this.readsProperties && reader.detailsChanged ? null : await touchedSince(reader);
    const held = [...(touched ?? [])].filter((key) => this.parts.some((part) => part.holds(key)));
    this.changing().note(held);
    return touched !== null && held.length === 0;
  }

  /** Whether all that is held is just as an index has it. */
  private async isAsIndexed(): Promise<boolean> {
    if (this.scanned || this.readsProperties) return false;
    return (await this.fromReference((index) => matchesIndex(this.packs.held, index, this.monitor))) === true;
  }

  private async scan(options: WholeGraphOptions): Promise<Snapshot> {
    const { reader, monitor } = this;
    const { earlier } = this.plan;
    const known = earlier && namedGraphOf(earlier.snapshot);
    const found = await this.checked(
      scanGraph(reader, options, known ? () => findNodes(reader, known) : null, monitor),
    );
    if (!earlier || found.named !== known) {
      this.hasNewReads = true;
      return snapshotOf(found);
    }
    // A scan that agrees with a confirmed one is the second of two passes.
    this.hasNewReads ||= !earlier.consistent || this.changing().any;
    return { ...earlier.snapshot, summary: found.summary };
  }

  private async checked<T>(reading: Promise<T>): Promise<T> {
    const value = await reading.catch(async (error) => {
      // What looks like damage or a repeated key may be a write that was half visible.
      if (error instanceof DamagedIndex || hasCode(error, 'BAD_USER_INPUT')) await this.stopIfEdited({ force: true });
      throw error;
    });
    // Once it is clear that all has to be confirmed, there is nothing more to learn here.
    if (this.isOfPlan) await this.stopIfEdited();
    return value;
  }

  private changing(): ChangingVertices {
    const name = `changing ${this.plan.version.definition.id}`;
    const changing = this.cache.get<ChangingVertices>(name) ?? new ChangingVertices();
    this.cache.set(name, changing, ChangingVertices.mostBytes);
    return changing;
  }

  private async stopIfEdited(options?: { force: boolean }): Promise<void> {
    if (await this.reader.isEdited(options)) throw new Interruption('EDITED');
  }

  /** Checks that `vertices` more may be read, and counts `counted` of them. */
  count(vertices: number, counted = vertices): void {
    const total = this.verticesRead + vertices;
    enforce(this.limits, 'maxVerticesRead', total, `This search would read ${total} vertices or more`);
    this.verticesRead += counted;
  }
}

import { hasCode } from '../core/error.js';
import { mergedNames } from '../graph/mergeLayers.js';
import { type AnswerId, Slices as SliceList } from '../query/answerId.js';
import type { Cache } from '../runtime/cache.js';
import { mergedName, type Slice, type Summary } from '../store/definition.js';
import { type Given, withoutNulls } from '../store/linking/linkInput.js';
import type { StatementRunner } from '../store/neo4j/runner.js';
import {
  type DateProperty,
  type DateRange,
  findDateProperties,
  readDateRange,
} from '../store/slices/dateProperties.js';
import { sliceVersion } from '../store/slices/sliceVersion.js';
import type { GraphVersion } from '../store/versions/graphVersion.js';
import type { Executor } from './execution/executor.js';
import type { TaskRunner } from './threads/taskRunner.js';

export type { DateProperty, DateRange };

const BYTES_PER_LAYER = 200;

/** Gives a graph as one request wants to see it. Nothing is written. */
export class Slices {
  constructor(
    private readonly runner: TaskRunner,
    private readonly executor: Executor,
    private readonly cache: Cache,
  ) {}

  /** `of` may be a slice itself. */
  async take(of: GraphVersion, given: Given<Slice>, signal?: AbortSignal): Promise<GraphVersion> {
    const { where = [], merge = [] } = withoutNulls<Slice>(given);
    if (where.length === 0 && merge.length === 0) return of;
    // In the form that it has once read from an id, as its own id is made of that.
    const [slice] = SliceList.parse([{ ...(where.length > 0 && { where }), ...(merge.length > 0 && { merge }) }]);
    const named = merge.flatMap(({ layers }) => layers);
    mergedNames(merge, await this.layerNames(of, named, signal));
    return this.again(of.whole ?? of, [...(of.definition.sliced?.slices ?? []), slice], signal);
  }

  /** The graph or slice that an id is of. Null where there is none any more. */
  async find({ graph, slices }: AnswerId, signal?: AbortSignal): Promise<GraphVersion | null> {
    const whole = await this.runner.read(signal, (store) => store.findVersion(graph));
    const refused = (error: unknown) => (hasCode(error, 'BAD_USER_INPUT') ? null : Promise.reject(error));
    return whole && this.again(whole, slices, signal).catch(refused);
  }

  /** Does not ask that the layers to merge have edges: in a slice that was taken earlier, a month may be empty by now. */
  async again(whole: GraphVersion, slices: readonly Slice[], signal?: AbortSignal): Promise<GraphVersion> {
    if (slices.length === 0) return whole;
    return this.runner.read(signal, (store) => sliceVersion(store, whole, slices, this.cache));
  }

  dateProperties(version: GraphVersion, signal?: AbortSignal): Promise<DateProperty[]> {
    const { definition } = version.whole ?? version;
    return this.read(version, (runner) => findDateProperties(runner, definition), signal);
  }

  async dateRange(version: GraphVersion, property: DateProperty, signal?: AbortSignal): Promise<DateRange | null> {
    const { tag, foreignAtMost, until } = version.whole ?? version;
    const name = tag && `dates ${tag} ${foreignAtMost ?? until.text} ${property.property}`;
    const known = name ? this.cache.get<DateRange>(name) : undefined;
    const range = known ?? (await this.read(version, (runner) => readDateRange(runner, property), signal));
    if (name && range) this.cache.set(name, range, 0);
    return range;
  }

  private read<T>(
    { until }: GraphVersion,
    work: (runner: StatementRunner) => Promise<T>,
    signal?: AbortSignal,
  ): Promise<T> {
    return this.runner.read(signal, async ({ database }) => (await database.read(work, { after: until })).value);
  }

  /**
   * A split's layers come and go with the data, so one that the stored summary lacks may be there now. It takes a read of
   * the whole graph to find it, and so it is remembered.
   */
  private async layerNames(version: GraphVersion, wanted: readonly string[], signal?: AbortSignal): Promise<string[]> {
    const { definition, state, whole = version } = version;
    const name = `layers ${whole.definition.id}`;
    const namesWith = (later: Summary['layers']) =>
      new Set([
        ...state.summary.layers.map((layer) => layer.name),
        ...later.map((layer) => mergedName(definition, layer.name)),
      ]);
    const known = namesWith(this.cache.get<Summary['layers']>(name) ?? []);
    const splits = definition.layers.filter(({ splitBy }) => splitBy !== undefined);
    if (!wanted.some((layer) => !known.has(layer) && splits.some((split) => layer.startsWith(`${split.name}:`))))
      return [...known];
    const { layers } = (await this.executor.run(whole, 'summary', null, { signal, passive: true })).result;
    this.cache.set(name, layers, BYTES_PER_LAYER * layers.length);
    return [...namesWith(layers)];
  }
}

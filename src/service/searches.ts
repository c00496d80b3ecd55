import { badInput, hasCode } from '../core/error.js';
import { Answer } from '../query/answer.js';
import { expired, parseAnswerId } from '../query/answerId.js';
import {
  type Algorithm,
  type Found,
  indexUseOf,
  type NotFound,
  requestOf,
  type SearchArgs,
  type SearchOutcome,
  type SearchRequest,
  type SettledSearch,
} from '../query/search.js';
import { Cache } from '../runtime/cache.js';
import type { GraphVersion } from '../store/versions/graphVersion.js';
import type { Execution, Executor, ReadPolicy } from './execution/executor.js';
import { ageOf, cacheNameOf } from './execution/plan.js';
import type { Name } from './execution/storedOperations.js';
import { enforce } from './limits.js';
import type { Slices } from './slices.js';
import type { TaskRunner } from './threads/taskRunner.js';

export interface SearchStats {
  readonly algorithm: Exclude<Algorithm, 'AUTO'> | null;
  readonly within: 'MAXIMAL' | 'CLOSEST' | null;
  readonly ageSeconds: number;
  readonly consistent: boolean;
  readonly verticesRead: number;
  readonly readMs: number;
  readonly computeMs: number;
}

export interface SearchResult {
  readonly answer: Answer | null;
  readonly reason: NotFound | null;
  readonly stats: SearchStats;
  /** What later questions about the result are asked on. */
  readonly version: GraphVersion;
}

type Policy = Pick<ReadPolicy, 'maxAgeSeconds' | 'signal'>;

/** A checked search, and how it is to be run. */
interface Prepared {
  readonly args: SearchArgs;
  readonly policy: ReadPolicy & { readonly identity: string };
  /** Its place in the cache of answers. Null where its result would be of no version. */
  readonly name: string | null;
  readonly ageSeconds: number;
}

/** An answer, with the version that it is of, or else when it was last right. */
interface Kept {
  readonly answer: Answer;
  readonly tag: string | null;
  readonly rightAt: number;
}

export const NO_COST = { verticesRead: 0, readMs: 0, computeMs: 0 };
/** Searches of a batch that have to run by themselves do so this many at a time. */
const ALONE_AT_A_TIME = 4;

/** Runs searches, and keeps their answers, so that paging through one does not repeat it. */
export class Searches {
  /** Called with the figures of every search that was run. */
  onSearch: (stats: SearchStats) => void = () => {};
  /** Groups are kept here too. */
  readonly answers: Cache;
  private readonly underWay = new Map<string, Promise<void>>();

  constructor(
    private readonly runner: TaskRunner,
    private readonly executor: Executor,
    private readonly slices: Slices,
  ) {
    this.answers = new Cache(runner.limits.answerCacheMegabytes);
  }

  async search(version: GraphVersion, request: SearchRequest, given: Policy = {}): Promise<SearchResult> {
    const prepared = this.prepare(version, request, given);
    const { args, policy, name } = prepared;
    const recallOrRun = (signal: AbortSignal | undefined) => {
      const known = this.recall(version, prepared);
      if (known) return Promise.resolve(known);
      const running = this.executor
        .execute(version, 'search', args, { ...policy, signal })
        .then((execution) => this.record(prepared, execution.result, execution));
      const forget = () => void (name !== null && this.underWay.delete(name));
      if (name !== null) this.underWay.set(name, running.then(forget, forget));
      return running;
    };
    // The same search may be under way for someone else. If that fails or is cancelled, this one runs by itself, in
    // what the wait has left of its time.
    const twin = name === null ? undefined : this.underWay.get(name);
    if (!twin) return recallOrRun(policy.signal);
    return this.runner.withDeadline(policy.signal, (_, deadline) =>
      deadline.race(twin).then(() => recallOrRun(deadline.signal)),
    );
  }

  /**
   * Searches on the same layers run as one operation, so they share their reads and answer for one state. Any that
   * fail there run again by themselves, each with its own limits and its own error.
   */
  batch(version: GraphVersion, requests: readonly SearchRequest[], policy: Policy): Promise<SearchResult>[] {
    enforce(this.runner.limits, 'maxBatch', requests.length, `This batch has ${requests.length} searches`);
    const groups = new Map<string, { searches: SearchArgs[]; execution: Promise<Execution<'searches'> | null> }>();
    const alone = this.runner.queue(ALONE_AT_A_TIME, 'searches');
    return requests.map(async (request) => {
      const prepared = this.prepare(version, request, policy);
      const known = this.recall(version, prepared);
      if (known) return known;
      const layers = JSON.stringify(prepared.args.layers);
      const group = groups.get(layers) ?? this.startGroup(version, policy);
      groups.set(layers, group);
      const place = group.searches.push(prepared.args) - 1;
      const execution = await group.execution;
      const outcome = execution?.result[place];
      if (execution && outcome) return this.record(prepared, outcome, { ...execution, ...(place > 0 && NO_COST) });
      return alone.run(policy.signal ?? new AbortController().signal, () => this.search(version, request, policy));
    });
  }

  /** Throws EXPIRED where its search no longer gives it. */
  async byId(id: string, policy: Policy): Promise<{ version: GraphVersion; answer: Answer }> {
    const parsed = parseAnswerId(id);
    const { graph, search, digest } = parsed;
    if (search.kind === 'GROUP') throw badInput('This is the `id` of a group. Ask `group` for it again.', ['id']);
    const version = await this.slices.find(parsed, policy.signal);
    if (!version) throw expired(graph, search);
    const kept = this.answers.get<Kept>(keptName(version, search));
    const isCurrent = kept?.tag != null && kept.tag === version.tag;
    const isYoung = kept && version.now - kept.rightAt < 1000 * (policy.maxAgeSeconds ?? 0);
    const answer =
      isCurrent || (isYoung && kept.answer.digest === digest)
        ? kept.answer
        : await this.search(version, requestOf(search), policy).then(
            (result) => result.answer,
            (error) => (hasCode(error, 'BAD_USER_INPUT') ? null : Promise.reject(error)),
          );
    if (answer?.digest !== digest) throw expired(graph, search);
    return { version, answer };
  }

  /** Makes an answer of what an operation found, and keeps it under its id. */
  keep({ search, community }: Found, { version, index, ofPlan, consistent }: Execution<Name>): Answer {
    const answer = new Answer(search, community);
    const current = ofPlan && (index?.fresh ?? true);
    const kept: Kept = { answer, tag: current ? version.tag : null, rightAt: index?.rightAt ?? version.now };
    if (consistent) this.answers.set(keptName(version, search), kept, answer.byteSize);
    return answer;
  }

  private prepare(version: GraphVersion, request: SearchRequest, given: Policy): Prepared {
    const args = this.executor.check(version, 'search', request);
    // A slice has no index to wait for, and the answer is the same without one.
    const use = version.whole ? 'UNUSED' : indexUseOf(request.algorithm ?? 'AUTO');
    const policy = { ...given, index: use, identity: JSON.stringify([args, String(request.p), use]) };
    const index = this.executor.chooseIndex(version, version, policy, args.kind === 'ATTRIBUTED');
    const data = use === 'REQUIRED' && !index ? null : dataNameOf(args, { version, index });
    const name = data === null || this.answers.megabytes === 0 ? null : `${data} ${policy.identity}`;
    return { args, policy, name, ageSeconds: ageOf(index, version) };
  }

  private recall(version: GraphVersion, { name, ageSeconds }: Prepared): SearchResult | undefined {
    const known = name === null ? undefined : this.answers.get<Omit<SearchResult, 'version'>>(name);
    return known && { ...known, version, stats: { ...known.stats, ...NO_COST, ageSeconds } };
  }

  private record(
    { args, policy }: Prepared,
    { found, reason }: SearchOutcome,
    execution: Execution<Name>,
  ): SearchResult {
    const { version, index, ofPlan, ageSeconds, consistent, verticesRead, readMs, computeMs } = execution;
    const within = found?.search.within ?? null;
    const approach = args.kind === 'CLOSEST' ? args.approach : within === 'CLOSEST' ? 'LOCAL' : null;
    const algorithm = approach && (index ? (`INDEXED_${approach}` as const) : approach);
    const stats = { algorithm, within, ageSeconds, consistent, verticesRead, readMs, computeMs };
    const result = { answer: found ? this.keep(found, execution) : null, reason: reason ?? null, stats };
    const data = ofPlan && consistent ? dataNameOf(args, execution) : null;
    if (data !== null) this.answers.set(`${data} ${policy.identity}`, result, result.answer?.byteSize ?? 0);
    this.onSearch(stats);
    return { version, ...result };
  }

  /** It runs once the caller has added its searches. */
  private startGroup(version: GraphVersion, policy: Policy) {
    const searches: SearchArgs[] = [];
    const execution = Promise.resolve()
      .then(() => this.executor.run(version, 'searches', searches, policy))
      .catch(() => null);
    return { searches, execution };
  }
}

/** An index's answers last as long as it does, unless they also rest on attributes. */
function dataNameOf({ kind }: SearchArgs, { version, index }: Pick<Execution<Name>, 'version' | 'index'>) {
  return cacheNameOf({ version, index: kind === 'ATTRIBUTED' ? null : index });
}

function keptName({ definition }: GraphVersion, search: SettledSearch): string {
  const { kind, query, k, lambda, layers, distance, p, similarity, attributes, within, unpeeled } = search;
  const peeling = [p, similarity, attributes, within, unpeeled];
  return JSON.stringify([definition.id, kind, query, k, lambda, layers, distance, ...peeling]);
}

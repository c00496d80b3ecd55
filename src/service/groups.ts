import { hasCode } from '../core/error.js';
import type { Answer } from '../query/answer.js';
import { expired, parseAnswerId } from '../query/answerId.js';
import { GroupAnswer, type GroupRequest, type GroupSearch } from '../query/group.js';
import type { GraphVersion } from '../store/versions/graphVersion.js';
import type { Executor, ReadPolicy } from './execution/executor.js';
import { ageOf, cacheNameOf } from './execution/plan.js';
import { NO_COST, type Searches, type SearchStats } from './searches.js';
import type { Slices } from './slices.js';

export interface GroupResult {
  readonly answer: GroupAnswer;
  readonly core: Answer | null;
  readonly stats: SearchStats;
  /** What later questions about the result are asked on. */
  readonly version: GraphVersion;
}

/** The latest answer of a search, and when it was right. */
interface Kept {
  readonly answer: GroupAnswer;
  readonly rightAt: number;
}

/** For each member: its key in three lists, and two objects. */
const BYTES_PER_MEMBER = 150;

/** Finds groups, and keeps them, so that paging through one does not repeat the search. */
export class Groups {
  constructor(
    private readonly executor: Executor,
    private readonly searches: Searches,
    private readonly slices: Slices,
  ) {}

  async find(
    version: GraphVersion,
    request: GroupRequest,
    given: Pick<ReadPolicy, 'maxAgeSeconds' | 'signal'>,
  ): Promise<GroupResult> {
    const { executor, searches } = this;
    const args = executor.check(version, 'group', request);
    const policy = { ...given, identity: JSON.stringify(args) };
    const index = executor.chooseIndex(version, version, policy);
    const data = cacheNameOf({ version, index });
    const known = data && searches.answers.get<Omit<GroupResult, 'version'>>(`${data} ${policy.identity}`);
    if (known) return { ...known, version, stats: { ...known.stats, ...NO_COST, ageSeconds: ageOf(index, version) } };

    const execution = await executor.execute(version, 'group', args, policy);
    const { result: found, ageSeconds, consistent, verticesRead, readMs, computeMs } = execution;
    const answer = new GroupAnswer(found);
    const core = found.core && searches.keep(found.core, execution);
    const stats = { algorithm: null, within: null, ageSeconds, consistent, verticesRead, readMs, computeMs };
    const read = execution.ofPlan && cacheNameOf(execution);
    const bytes = answer.byteSize + BYTES_PER_MEMBER * answer.members.length + (core?.byteSize ?? 0);
    if (read) searches.answers.set(`${read} ${policy.identity}`, { answer, core, stats }, bytes);
    const kept: Kept = { answer, rightAt: execution.version.now - 1000 * ageSeconds };
    if (consistent) searches.answers.set(keptName(version, answer.search), kept, bytes);
    searches.onSearch(stats);
    return { answer, core, stats, version: execution.version };
  }

  /** The group or community with this id. Throws EXPIRED unless its search gives it, or did within `maxAgeSeconds`. */
  async groupOrCommunity(
    id: string,
    { maxAgeSeconds = 0, signal }: Pick<ReadPolicy, 'maxAgeSeconds' | 'signal'>,
  ): Promise<{ version: GraphVersion; answer: GroupAnswer | Answer }> {
    const parsed = parseAnswerId(id);
    const { graph, search, digest } = parsed;
    if (search.kind !== 'GROUP') return this.searches.byId(id, { maxAgeSeconds, signal });
    const version = await this.slices.find(parsed, signal);
    if (!version) throw expired(graph, search);
    const kept = this.searches.answers.get<Kept>(keptName(version, search));
    const isYoung = kept && version.now - kept.rightAt < 1000 * maxAgeSeconds;
    if (maxAgeSeconds > 0 && isYoung && kept.answer.digest === digest) return { version, answer: kept.answer };
    const found = await this.find(version, search, { signal }).catch((error) =>
      hasCode(error, 'BAD_USER_INPUT') ? null : Promise.reject(error),
    );
    if (found && found.answer.digest === digest) return found;
    throw expired(graph, search);
  }
}

function keptName({ definition }: GraphVersion, { kind, query, layers }: GroupSearch): string {
  return JSON.stringify([definition.id, kind, query, layers]);
}

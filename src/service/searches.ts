import { FirmTrussError, hasCode, quote } from '../core/error.js';
import { compareKeys } from '../core/names.js';
import type { Firmness } from '../firmtruss/skyline.js';
import { checkFirmness } from '../search/arguments.js';
import type { Community, NoCommunity, Outcome } from '../search/community.js';
import type { Store } from '../store/store.js';
import type { View } from '../store/view.js';
import { Answer } from './answer.js';
import { parseAnswerId, type SettledSearch } from './answerId.js';
import type { Answered, Asker, Terms } from './asker.js';
import { Cache } from './cache.js';
import { withDeadline } from './deadline.js';
import { Lanes } from './lanes.js';
import { enforce, type Limits } from './limits.js';
import {
  type Algorithm,
  checkKeys,
  checkMaxAge,
  checkRequest,
  type SearchQuestion,
  type SearchRequest,
  sorted,
} from './searchRequest.js';

export interface SearchStats {
  readonly algorithm: Exclude<Algorithm, 'AUTO'> | null;
  readonly within: 'MAXIMAL' | 'CLOSEST' | null;
  readonly ageSeconds: number;
  readonly verticesRead: number;
  readonly readMs: number;
  readonly computeMs: number;
}

/** What later questions about a search's result are asked on. */
export interface Basis {
  readonly view: View;
  readonly maxAgeSeconds: number;
}

export interface Found extends Basis {
  readonly answer: Answer | null;
  readonly reason: (NoCommunity & Pick<SettledSearch, 'query' | 'layers'>) | null;
  readonly stats: SearchStats;
}

/** Searches that share their reads run this many at a time, so that later ones find what earlier ones read. */
const BATCH_LANES = 4;

export class Searches {
  /** Called with the figures of every search that was run. */
  onSearch: (stats: SearchStats) => void = () => {};
  /** So that paging through an answer does not repeat its search. */
  private readonly answers: Cache;
  private readonly underWay = new Map<string, Promise<void>>();

  constructor(
    private readonly store: Store,
    private readonly asker: Asker,
    private readonly limits: Limits,
  ) {
    this.answers = new Cache(limits.answerCacheMegabytes);
  }

  async search(view: View, request: SearchRequest, signal?: AbortSignal): Promise<Found> {
    const { search, asked } = checkRequest(this.limits, view, request);
    const algorithm = request.algorithm ?? 'AUTO';
    const maxAgeSeconds = checkMaxAge(request.maxAgeSeconds);
    const identity = JSON.stringify([asked, String(request.p), algorithm]);
    const index = algorithm === 'AUTO' ? undefined : algorithm.startsWith('INDEXED') ? 'REQUIRED' : 'UNUSED';
    const terms: Terms = { index, maxAgeSeconds, signal, identity };

    const usable = this.asker.choose(view, view, terms);
    const version = index === 'REQUIRED' && !usable ? null : versionOf(request, view, usable?.generation);
    const name = version === null || this.limits.answerCacheMegabytes === 0 ? null : `${version} ${identity}`;
    const recallOrRun = (signal: AbortSignal | undefined): Found | Promise<Found> => {
      const known = name === null ? undefined : this.answers.get<Omit<Found, keyof Basis>>(name);
      if (known) {
        const stats = { ...known.stats, ageSeconds: usable?.ageSeconds ?? 0, verticesRead: 0, readMs: 0, computeMs: 0 };
        return { ...known, view, maxAgeSeconds, stats };
      }
      const running = this.run(view, request, { search, asked }, { ...terms, signal });
      if (name !== null) {
        const forget = () => void this.underWay.delete(name);
        this.underWay.set(name, running.then(forget, forget));
      }
      return running;
    };

    // The same search may be under way for someone else. If that fails or is cancelled, this one runs by itself, in
    // what the wait has left of its time.
    const twin = name === null ? undefined : this.underWay.get(name);
    if (!twin) return recallOrRun(signal);
    return withDeadline(this.limits, signal, (signal) => twin.then(() => recallOrRun(signal)));
  }

  private async run(
    view: View,
    request: SearchRequest,
    { search, asked }: ReturnType<typeof checkRequest>,
    terms: Terms,
  ): Promise<Found> {
    const answered = await this.asker.ask(view, asked, terms);
    const { community, reason, within = null } = answered.answer as Outcome & { within?: 'MAXIMAL' | 'CLOSEST' };
    const ranFtcs = request.kind === 'CLOSEST' || within === 'CLOSEST';
    const approach = request.algorithm?.endsWith('GLOBAL') ? 'GLOBAL' : 'LOCAL';
    const { ageSeconds, verticesRead, readMs, computeMs } = answered;
    const result = {
      answer: community ? answerOf(view, { ...search, within: within ?? undefined }, community) : null,
      reason: reason ? { ...reason, query: search.query, layers: search.layers } : null,
      stats: {
        algorithm: ranFtcs ? (answered.indexed ? (`INDEXED_${approach}` as const) : approach) : null,
        ...{ within, ageSeconds, verticesRead, readMs, computeMs },
      } satisfies SearchStats,
    };
    const kept = answered.disturbed ? null : versionOf(request, answered.view, answered.generation);
    if (kept !== null && (answered.ofView || request.kind !== 'ATTRIBUTED'))
      this.answers.set(`${kept} ${terms.identity}`, result, result.answer?.byteSize ?? 0);
    if (result.answer) this.keep(result.answer, answered);
    this.onSearch(result.stats);
    return { ...result, view: answered.view, maxAgeSeconds: terms.maxAgeSeconds ?? 0 };
  }

  /** Each promise settles by itself. */
  batch(
    view: View,
    requests: readonly SearchRequest[],
    maxAgeSeconds: number | null | undefined,
    signal?: AbortSignal,
  ): Promise<Found>[] {
    enforce(this.limits, 'maxBatch', requests.length, `This batch has ${requests.length} searches`);
    const keys = [...new Set(requests.flatMap((request) => request.query.slice(0, this.limits.maxQueryVertices)))];
    const terms = { maxAgeSeconds: checkMaxAge(maxAgeSeconds), signal };
    // One statement reads every query vertex. Whatever makes it fail will fail the searches too, each with its error.
    const prefetched = this.asker.ask(view, { question: 'packs', args: { keys }, layers: null }, terms).catch(() => {});
    const lanes = new Lanes(BATCH_LANES);
    return requests.map((request) =>
      prefetched.then(() => lanes.run(() => this.search(view, { ...request, maxAgeSeconds }, signal))),
    );
  }

  /** Throws EXPIRED where its search no longer gives it. */
  async byId(id: string, signal?: AbortSignal): Promise<Basis & { answer: Answer }> {
    const { graph, search, digest } = parseAnswerId(id);
    const expired = new FirmTrussError(
      'EXPIRED',
      `The graph ${quote(graph)} has changed, and that search no longer gives this community. Search again.`,
      ['id'],
    );
    const view = await this.store.ledger.view(graph);
    if (!view) throw expired;
    const answer =
      this.answers.get<Answer>(`${view.version} ${settledName(search)}`) ??
      (await this.search(view, { ...search, p: search.p === undefined ? null : Number(search.p) }, signal).then(
        (found) => found.answer,
        (error) => (hasCode(error, 'BAD_USER_INPUT') ? null : Promise.reject(error)),
      ));
    if (answer?.digest !== digest) throw expired;
    return { view, answer, maxAgeSeconds: 0 };
  }

  async firmTrusses(
    view: View,
    { k, lambda, layers }: Firmness & { layers?: readonly string[] | null },
    page: { skip: number; count: number },
    signal?: AbortSignal,
  ): Promise<{ view: View; answers: Answer[]; totalCount: number }> {
    checkFirmness(k, lambda);
    const search = { kind: 'COMPONENT', layers: sorted(layers), distance: 'MULTILAYER' } as const;
    const answered = await this.asker.ask(
      view,
      { question: 'firmTrusses', args: { k, lambda, ...page }, layers: search.layers },
      { signal },
    );
    const answers = answered.answer.communities.map((community) =>
      answerOf(
        view,
        { ...search, query: [community.keys.reduce((a, b) => (compareKeys(b, a) < 0 ? b : a))] },
        community,
      ),
    );
    for (const answer of answers) this.keep(answer, answered);
    return { view: answered.view, answers, totalCount: answered.answer.totalCount };
  }

  async skyline(
    view: View,
    query: readonly string[],
    layers: readonly string[] | null | undefined,
    terms: Terms,
  ): Promise<Firmness[]> {
    const asked = {
      question: 'skyline',
      args: { query: checkKeys(this.limits, query) },
      layers: sorted(layers),
    } as const;
    return (await this.asker.ask(view, asked, { ...terms, identity: JSON.stringify(asked) })).answer;
  }

  private keep(answer: Answer, { view, ofView }: Answered<SearchQuestion | 'firmTrusses'>): void {
    if (view.version === null || !ofView) return;
    this.answers.set(`${view.version} ${settledName(answer.search)}`, answer, answer.byteSize);
  }
}

/** An index's answers last as long as it does, unless they also rest on attributes. */
function versionOf({ kind }: SearchRequest, view: View, generation: string | undefined): string | null {
  return (kind !== 'ATTRIBUTED' && generation) || view.version;
}

function answerOf(view: View, search: Omit<SettledSearch, 'k' | 'lambda'>, community: Community): Answer {
  return new Answer(view.definition.name, { ...search, k: community.k, lambda: community.lambda }, community);
}

function settledName({
  kind,
  query,
  k,
  lambda,
  layers,
  distance,
  p,
  similarity,
  attributes,
  within,
}: SettledSearch): string {
  return JSON.stringify([kind, query, k, lambda, layers, distance, p, similarity, attributes, within]);
}

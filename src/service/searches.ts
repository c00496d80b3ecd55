import { badInput, FirmTrussError, hasCode, quote } from '../core/error.js';
import { compareKeys } from '../core/names.js';
import { didYouMean } from '../core/suggest.js';
import type { Firmness } from '../firmtruss/skyline.js';
import { checkFirmness, checkQuery } from '../search/arguments.js';
import type { Candidates, Similarity } from '../search/attributed.js';
import type { Distance } from '../search/ball.js';
import type { Community, NoCommunity, Outcome } from '../search/community.js';
import type { Store } from '../store/store.js';
import type { View } from '../store/view.js';
import { Answer } from './answer.js';
import { parseAnswerId, type SettledSearch } from './answerId.js';
import type { Answered, Asker, Terms } from './asker.js';
import { Cache } from './cache.js';
import { enforce, type Limits } from './limits.js';
import type { Asked } from './tasks.js';

export type Algorithm = 'AUTO' | 'GLOBAL' | 'LOCAL' | 'INDEXED_GLOBAL' | 'INDEXED_LOCAL';

/** A search as a client gives it. Null stands for the default. */
export interface SearchRequest {
  readonly kind: SettledSearch['kind'];
  readonly query: readonly string[];
  readonly k?: number | null;
  readonly lambda?: number | null;
  readonly layers?: readonly string[] | null;
  readonly distance?: Distance | null;
  readonly algorithm?: Algorithm | null;
  readonly p?: number | null;
  readonly similarity?: Similarity | null;
  readonly attributes?: readonly string[] | null;
  readonly within?: Candidates | null;
  readonly maxAgeSeconds?: number | null;
}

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

type SearchQuestion = 'closest' | 'maximal' | 'attributed' | 'component';

/** Searches that share their reads run this many at a time, so that later ones find what earlier ones read. */
const BATCH_LANES = 4;

export class Searches {
  /** Called with the figures of every search that was run. */
  onSearch: (stats: SearchStats) => void = () => {};
  /** So that paging through an answer does not repeat its search. */
  private readonly answers: Cache;

  constructor(
    private readonly store: Store,
    private readonly asker: Asker,
    private readonly limits: Limits,
  ) {
    this.answers = new Cache(limits.answerCacheMegabytes);
  }

  async search(view: View, request: SearchRequest, signal?: AbortSignal): Promise<Found> {
    const { search, asked } = this.check(view, request);
    const algorithm = request.algorithm ?? 'AUTO';
    const maxAgeSeconds = checkMaxAge(request.maxAgeSeconds);
    const identity = JSON.stringify([asked, String(request.p), algorithm]);
    const index = algorithm === 'AUTO' ? undefined : algorithm.startsWith('INDEXED') ? 'REQUIRED' : 'UNUSED';
    const terms: Terms = { index, maxAgeSeconds, signal, identity };

    const usable = this.asker.choose(view, view, terms);
    // An index's answers last as long as it does, unless they also rest on attributes.
    const versionOf = (at: View, generation?: string) => (request.kind !== 'ATTRIBUTED' && generation) || at.version;
    const version = index === 'REQUIRED' && !usable ? null : versionOf(view, usable?.generation);
    const known = version === null ? undefined : this.answers.get<Omit<Found, keyof Basis>>(`${version} ${identity}`);
    if (known) {
      const stats = { ...known.stats, ageSeconds: usable?.ageSeconds ?? 0, verticesRead: 0, readMs: 0, computeMs: 0 };
      return { ...known, view, maxAgeSeconds, stats };
    }

    const answered = await this.asker.ask(view, asked, terms);
    const { community, reason, within = null } = answered.answer as Outcome & { within?: 'MAXIMAL' | 'CLOSEST' };
    const ranFtcs = request.kind === 'CLOSEST' || within === 'CLOSEST';
    const approach = algorithm.endsWith('GLOBAL') ? 'GLOBAL' : 'LOCAL';
    const { ageSeconds, verticesRead, readMs, computeMs } = answered;
    const result = {
      answer: community ? answerOf(view, { ...search, within: within ?? undefined }, community) : null,
      reason: reason ? { ...reason, query: search.query, layers: search.layers } : null,
      stats: {
        algorithm: ranFtcs ? (answered.indexed ? (`INDEXED_${approach}` as const) : approach) : null,
        ...{ within, ageSeconds, verticesRead, readMs, computeMs },
      } satisfies SearchStats,
    };
    const kept = answered.disturbed ? null : versionOf(answered.view, answered.generation);
    if (kept !== null && (answered.ofView || request.kind !== 'ATTRIBUTED'))
      this.answers.set(`${kept} ${identity}`, result, result.answer?.byteSize ?? 0);
    if (result.answer) this.keep(result.answer, answered);
    this.onSearch(result.stats);
    return { ...result, view: answered.view, maxAgeSeconds };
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
    const lanes: Promise<unknown>[] = Array(BATCH_LANES).fill(prefetched);
    return requests.map((request, i) => {
      const found = lanes[i % BATCH_LANES].then(() => this.search(view, { ...request, maxAgeSeconds }, signal));
      lanes[i % BATCH_LANES] = found.catch(() => {});
      return found;
    });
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
    const asked = { question: 'skyline', args: { query: this.checkQuery(query) }, layers: sorted(layers) } as const;
    return (await this.asker.ask(view, asked, { ...terms, identity: JSON.stringify(asked) })).answer;
  }

  private keep(answer: Answer, { view, ofView }: Answered<SearchQuestion | 'firmTrusses'>): void {
    if (view.version === null || !ofView) return;
    this.answers.set(`${view.version} ${settledName(answer.search)}`, answer, answer.byteSize);
  }

  private checkQuery(given: readonly string[]): string[] {
    const query = checkQuery(given);
    enforce(this.limits, 'maxQueryVertices', query.length, `This query has ${query.length} vertices`);
    return query;
  }

  private check(
    view: View,
    request: SearchRequest,
  ): { search: Omit<SettledSearch, 'k' | 'lambda'>; asked: Asked<SearchQuestion> } {
    const { kind, k = null, lambda = null } = request;
    checkFirmness(k, lambda);
    const [query, layers, distance] = [
      this.checkQuery(request.query),
      sorted(request.layers),
      request.distance ?? 'MULTILAYER',
    ];
    const search = { kind, query, layers, distance };
    if (kind === 'CLOSEST') {
      const approach = request.algorithm?.endsWith('GLOBAL') ? 'GLOBAL' : 'LOCAL';
      return { search, asked: { question: 'closest', layers, args: { query, k, lambda, distance, approach } } };
    }
    if (kind === 'ATTRIBUTED') {
      const [p, similarity, attributes] = [
        request.p ?? 1,
        request.similarity ?? 'COSINE',
        checkAttributes(view, sorted(request.attributes)),
      ];
      const args = { query, k, lambda, p, similarity, attributes, within: request.within ?? 'AUTO' };
      return {
        search: { ...search, p: String(p), similarity, attributes },
        asked: { question: 'attributed', layers, args },
      };
    }
    if (k === null || lambda === null) throw badInput('This search needs both `k` and `lambda`.');
    if (kind === 'MAXIMAL')
      return { search, asked: { question: 'maximal', layers, args: { query, k, lambda, distance } } };
    return { search, asked: { question: 'component', layers, args: { key: query[0], k, lambda } } };
  }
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

function sorted(names: readonly string[] | null | undefined): string[] | null {
  return names ? [...new Set(names)].sort() : null;
}

export function checkMaxAge(seconds: number | null | undefined): number {
  if (seconds != null && seconds < 0) throw badInput(`\`maxAgeSeconds\` cannot be negative, but is ${seconds}.`);
  return seconds ?? 0;
}

function checkAttributes(
  { definition: { name, attributeProperties: known, origin } }: View,
  wanted: string[] | null,
): string[] | null {
  if (known.length === 0) {
    const how =
      origin === 'LINKED'
        ? 'Link it with `attributeProperties`.'
        : 'Give it some with verticesSet, or import it with --attributes.';
    throw badInput(`The graph ${quote(name)} has no attributes. ${how}`);
  }
  if (wanted?.length === 0) throw badInput('`attributes` is empty. Name at least one, or leave it out to use all.');
  const unknown = wanted?.find((attribute) => !known.includes(attribute));
  if (unknown !== undefined) throw badInput(`There is no attribute ${quote(unknown)}.${didYouMean(unknown, known)}`);
  return wanted;
}

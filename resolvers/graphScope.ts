import DataLoader from 'dataloader';
import { MAX_KEY_LENGTH } from '../src/core/names.js';
import type { Skyline } from '../src/firmtruss/skyline.js';
import type { Answer } from '../src/query/answer.js';
import { answerId } from '../src/query/answerId.js';
import type { GroupAnswer } from '../src/query/group.js';
import type { KeyPair } from '../src/search/source.js';
import type { ReadPolicy } from '../src/service/execution/executor.js';
import type { Name, RequestOf, ResultOf } from '../src/service/execution/storedOperations.js';
import { checkMaxAge } from '../src/service/limits.js';
import type { GraphVersion, Summary } from '../src/service/service.js';
import type { VertexDetails, VertexLinks } from '../src/service/vertices.js';
import type { Context } from './context.js';

const BATCH = { maxBatchSize: 10_000 };

/** How old the data behind a field may be, in seconds. */
interface MaxAge {
  /** Counts and layers, as `graph` and `graphs` accept them. */
  readonly summary?: number;
  /** The index, as the field that this one lies in accepts it. */
  readonly index?: number;
}

/** A graph as one field of a request sees it, with the loaders that turn a page of vertices into one statement. */
export class GraphScope {
  readonly details: DataLoader<string, VertexDetails | null>;
  readonly links: DataLoader<string, VertexLinks | null>;
  /** For where there is no index to look them up in. */
  readonly vertexSkylines: DataLoader<string, Skyline | null>;
  readonly linkSkylines: DataLoader<KeyPair, Skyline | null, string>;
  readonly policy: Pick<ReadPolicy, 'maxAgeSeconds' | 'signal'>;
  readonly #byMaxAge = new Map<number, GraphScope>();
  #summary: Promise<Summary> | undefined;

  constructor(
    readonly context: Context,
    readonly version: GraphVersion,
    private readonly maxAge: MaxAge = {},
  ) {
    const { service, signal } = context;
    this.policy = { maxAgeSeconds: maxAge.index ?? 0, signal };
    this.details = new DataLoader(async (keys) => {
      const found = await service.vertices.details(version, keys, this.policy);
      return keys.map((key) => found.get(key) ?? null);
    }, BATCH);
    this.links = new DataLoader((keys) => service.vertices.links(version, keys, this.policy), BATCH);
    this.vertexSkylines = new DataLoader((keys) => this.run('vertexSkylines', keys), BATCH);
    this.linkSkylines = new DataLoader((links) => this.run('linkSkylines', links), {
      ...BATCH,
      cacheKeyFn: (link) => JSON.stringify(link),
    });
  }

  static async open(context: Context, name: string, maxAge?: MaxAge): Promise<GraphScope> {
    return new GraphScope(context, await context.service.graph(name, context.signal), maxAge);
  }

  get hasIndex(): boolean {
    const { version, policy } = this;
    return this.context.service.executor.chooseIndex(version, version, { ...policy, passive: true }) !== null;
  }

  /** For a field that takes `maxAgeSeconds`, and for all that lies in its result. */
  accepting({ maxAgeSeconds }: { maxAgeSeconds?: number | null }): GraphScope {
    const index = checkMaxAge(maxAgeSeconds);
    if (index === this.policy.maxAgeSeconds) return this;
    const scope = this.#byMaxAge.get(index) ?? new GraphScope(this.context, this.version, { ...this.maxAge, index });
    this.#byMaxAge.set(index, scope);
    return scope;
  }

  idOf(answer: Answer | GroupAnswer): string {
    const { name, sliced } = this.version.definition;
    return answerId(name, answer, sliced?.slices);
  }

  /** For a slice, or for a search that has ended on a later version than it began with. */
  at(version: GraphVersion): GraphScope {
    return version === this.version ? this : new GraphScope(this.context, version, this.maxAge);
  }

  summary(): Promise<Summary> {
    this.#summary ??= this.context.service.summary(this.version, this.maxAge.summary ?? 0, this.context.signal);
    return this.#summary;
  }

  /** An operation that follows from a search, unless `policy` says that it is not `passive`. */
  async run<N extends Name>(name: N, request: RequestOf<N>, policy?: ReadPolicy): Promise<ResultOf<N>> {
    const { executor } = this.context.service;
    return (await executor.run(this.version, name, request, { ...this.policy, passive: true, ...policy })).result;
  }
}

/** Looking for a longer one in Neo4j could take seconds. */
export function mayBeKey(text: string): boolean {
  return text.length <= MAX_KEY_LENGTH;
}

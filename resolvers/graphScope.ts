import DataLoader from 'dataloader';
import type { AnswerTo, ArgumentsOf, Question } from '../src/service/questions.js';
import type { Summary, View } from '../src/service/service.js';
import type { VertexDetails, VertexLinks } from '../src/service/vertices.js';
import type { Context } from './context.js';

const BATCH = { maxBatchSize: 10_000 };

/** A graph as one request sees it, with the loaders that turn a page of vertices into one statement. */
export class GraphScope {
  readonly details: DataLoader<string, VertexDetails | null>;
  readonly links: DataLoader<string, VertexLinks | null>;
  #summary: Promise<Summary> | undefined;

  constructor(
    readonly context: Context,
    readonly view: View,
    private readonly maxAgeSeconds = 0,
  ) {
    const { service, signal } = context;
    this.details = new DataLoader(async (keys) => {
      const found = await service.vertices.details(view, keys);
      return keys.map((key) => found.get(key) ?? null);
    }, BATCH);
    this.links = new DataLoader((keys) => service.vertices.links(view, keys, signal), BATCH);
  }

  static async open(context: Context, name: string, maxAgeSeconds?: number): Promise<GraphScope> {
    return new GraphScope(context, await context.service.graph(name, context.signal), maxAgeSeconds);
  }

  get indexIsFresh(): boolean {
    return this.context.service.indexes.usable(this.view)?.fresh === true;
  }

  /** A search may have ended on a later view than it began with. */
  at(view: View): GraphScope {
    return view === this.view ? this : new GraphScope(this.context, view, this.maxAgeSeconds);
  }

  summary(): Promise<Summary> {
    this.#summary ??= this.context.service.summary(this.view, this.maxAgeSeconds, this.context.signal);
    return this.#summary;
  }

  /** A question that follows from a search, on that search's layers and at its accepted age. */
  async ask<Q extends Question>(
    question: Q,
    args: ArgumentsOf<Q>,
    { layers, maxAgeSeconds }: { layers: readonly string[] | null; maxAgeSeconds: number },
  ): Promise<AnswerTo<Q>> {
    const { service, signal } = this.context;
    return (await service.asker.ask(this.view, { question, args, layers }, { maxAgeSeconds, signal, passive: true }))
      .answer;
  }
}

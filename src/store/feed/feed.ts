import { hasCode } from '../../core/error.js';
import type { Definition } from '../definition.js';
import type { Database } from '../neo4j/database.js';
import { type Statement, statement } from '../neo4j/statement.js';
import { rulesOf } from './rules.js';

/** How far the commits on one graph had come at one read. Plain data, so it crosses threads. */
export interface FeedState {
  /** New whenever the feed starts to watch the graph, as after a restart. Positions count from there. */
  readonly watch: string;
  /** The number of other programs' commits that may have changed its vertices, edges or packs. */
  readonly position: number;
  /** Whether one more was under way, and perhaps half visible. */
  readonly pending: boolean;
  /** The same count for any property of its nodes and relationships. Null while such a commit was under way. */
  readonly details: number | null;
}

/** Procedures.java explains these. */
export type Positions = [
  settled: bigint | null,
  own: bigint | null,
  watches: Record<string, [position: bigint, pending: boolean, details: bigint | null]> | null,
];

/** What one thread knows of the change feed: whether Neo4j has one, and which watch is which graph's. */
export class Feed {
  /** Undefined until Neo4j has been asked. */
  private present: boolean | undefined;
  /** By graph name. The id is null where the feed has refused. */
  private readonly watches = new Map<string, { rules: string; id: string | null }>();

  /** What was missing or refused is asked for once more. */
  lookAgain(): void {
    if (this.present === false) this.present = undefined;
    for (const [name, { id }] of this.watches) if (id === null) this.watches.delete(name);
  }

  /** Runs a statement that gives `now`, `ledgers` and `graphs`. Where there is a feed, its positions are a fourth column. */
  async readWith<Result extends { rows: unknown[][] }>(
    versions: Statement,
    name: string | null,
    read: (query: Statement) => Promise<Result>,
  ): Promise<Result> {
    if (this.present === false) return read(versions);
    const parameters = { ...versions.parameters, watches: this.idsOf(name) };
    const result = await read(statement('feed/withPositions', parameters, { versions })).catch((error) =>
      isMissing(error) ? null : Promise.reject(error),
    );
    this.present = result !== null && (result.rows[0].at(-1) as Positions)[2] !== null;
    return result && this.present ? result : read(versions);
  }

  /** Has the feed watch those of these graphs that the positions lack. Gives positions that have them too. */
  async watchAll(
    database: Database,
    definitions: readonly Definition[],
    positions: Positions,
  ): Promise<Positions | undefined> {
    let started = false;
    for (const definition of definitions) {
      const rules = rulesOf(definition);
      const known = this.watches.get(definition.name);
      if (!rules || (known?.rules === rules.text && (known.id === null || positions[2]?.[known.id]))) continue;
      // A server that keeps its definitions to itself is not told of other servers' edits in any other way.
      const query = statement('feed/watch', { rules: { ...rules.sent, countsOwn: database.readOnly } });
      const id = await database.readLatest<[string | null]>(query).then(
        ({ rows }) => rows[0][0],
        (error) => (isMissing(error) ? null : Promise.reject(error)),
      );
      this.watches.set(definition.name, { rules: rules.text, id });
      started ||= id !== null;
    }
    return started ? this.readPositions(database) : positions;
  }

  /** Undefined where this graph is not watched. */
  stateOf(definition: Definition, positions?: Positions): FeedState | undefined {
    const known = this.watches.get(definition.name);
    const found = known?.id && known.rules === rulesOf(definition)?.text && positions?.[2]?.[known.id];
    if (!known?.id || !found) return undefined;
    const [position, pending, details] = found;
    return { watch: known.id, position: Number(position), pending, details: details === null ? null : Number(details) };
  }

  /** For a graph that is about to be made. What is known of one that has its name now stays. */
  async start(database: Database, definition: Definition): Promise<FeedState | undefined> {
    if (!this.present) return undefined;
    const own = new Feed();
    return own.stateOf(definition, await own.watchAll(database, [definition], [null, null, {}]));
  }

  /** Differs after a commit that may have changed a watched graph's edges. Null where there is no feed. */
  async readPulse(database: Database): Promise<string | null> {
    const positions = this.present ? await this.readPositions(database) : undefined;
    if (!positions?.[2]) return null;
    return Object.entries(positions[2])
      .map(([id, [position]]) => `${id} ${position}`)
      .sort()
      .join();
  }

  /** Forgets the graphs that are gone. */
  keepOnly(definitions: readonly Definition[]): void {
    const names = new Set(definitions.map(({ name }) => name));
    for (const name of this.watches.keys()) if (!names.has(name)) this.watches.delete(name);
  }

  private readPositions(database: Database): Promise<Positions | undefined> {
    return database.readLatest<[Positions]>(statement('feed/positions', { watches: this.idsOf(null) })).then(
      ({ rows }) => rows[0][0],
      (error) => (isMissing(error) ? undefined : Promise.reject(error)),
    );
  }

  private idsOf(name: string | null): string[] {
    const known = name === null ? [...this.watches.values()] : [this.watches.get(name)];
    return known.flatMap((watch) => watch?.id ?? []);
  }
}

/** Whether Neo4j has no feed, or none that this user may call. */
export function isMissing(error: unknown): boolean {
  return hasCode(error, 'FORBIDDEN') || String((error as { code?: unknown })?.code).endsWith('.ProcedureNotFound');
}

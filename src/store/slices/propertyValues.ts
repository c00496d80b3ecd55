import type { Memo } from '../../core/memo.js';
import { countElements, type Elements, patternOf } from '../linking/catalog.js';
import { statement } from '../neo4j/statement.js';
import type { Store } from '../store.js';
import type { GraphVersion } from '../versions/graphVersion.js';

const FIRST_VALUES = 100n;
/**
 * To learn that a type lacks a property, Neo4j looks at all its relationships. Beyond so many, a finding outlasts other
 * programs' writes: for a minute, or so long that looking takes a hundredth of the time.
 */
const MANY_ELEMENTS = 20_000;
const KEPT = { milliseconds: 60_000, timesTheLook: 100 };

export type Value = [value: unknown, type: string];

interface Finding {
  readonly values: readonly Value[];
  /** The state of the database that it is true of, where that can be told. */
  readonly state: string | null;
  /** By the database's clock. */
  readonly keptUntil: number;
}

/** Finds out which labels and types have one property. */
export class PropertyValues {
  private readonly seen = new Map<string, readonly Value[]>();

  constructor(
    private readonly store: Store,
    private readonly version: GraphVersion,
    private readonly property: string,
    private readonly memo: Memo,
  ) {}

  /** The first values of elements that `among` has given. */
  first(elements: Elements): readonly Value[] {
    return this.seen.get(JSON.stringify(elements)) ?? [];
  }

  /** Those of which at least one node or relationship has the property. */
  async among(candidates: readonly Elements[]): Promise<Elements[]> {
    const having: Elements[] = [];
    for (const elements of candidates) {
      const values = this.seen.get(JSON.stringify(elements)) ?? (await this.look(elements));
      this.seen.set(JSON.stringify(elements), values);
      if (values.length > 0) having.push(elements);
    }
    return having;
  }

  private async look(elements: Elements): Promise<readonly Value[]> {
    const { definition, tag, foreignAtMost, now, until } = this.version;
    const name = `values ${definition.id} ${JSON.stringify([elements, this.property])}`;
    const state = tag && `${tag} ${foreignAtMost ?? until.text}`;
    const known = this.memo.get<Finding>(name);
    if (known && ((state !== null && known.state === state) || now < known.keptUntil)) return known.values;

    const started = performance.now();
    const parameters = { property: this.property, limit: FIRST_VALUES };
    const query = statement('linked/storedValues', parameters, { elements: patternOf(elements) });
    const { value } = await this.store.database.read(
      async (runner) => {
        let count = 0;
        for (const one of elements.names) count += await countElements(runner, { ...elements, names: [one] });
        return { count, values: await runner.rows<Value>(query) };
      },
      { after: until },
    );
    const { count, values } = value;
    const kept = Math.max(KEPT.milliseconds, KEPT.timesTheLook * (performance.now() - started));
    const finding: Finding = { values, state, keptUntil: count > MANY_ELEMENTS ? now + kept : 0 };
    const bytes = values.reduce((sum, [stored]) => sum + 200 + 8 * ((stored as { length?: number }).length ?? 0), 0);
    this.memo.set(name, finding, bytes);
    return values;
  }
}

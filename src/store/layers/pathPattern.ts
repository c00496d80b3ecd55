import { allOf, type Test, testOf, type Verdict } from '../conditions/conditions.js';
import { type Definition, kindsOf, type LayerDefinition, type Sum } from '../definition.js';
import { type Fragment, joined, statement } from '../neo4j/statement.js';
import { keyOf } from '../neo4j/values.js';
import { vertexFilter } from '../vertices/vertexFilter.js';
import { vertexParts } from '../vertices/vertexParts.js';
import { type Amount, amountOf } from './threshold.js';
import type { PathShape } from './way.js';

/** What Neo4j returns for one occurrence of a pattern, in the order in which it was asked for. */
export type Values = readonly unknown[];

/** The variables that statements use for a pattern's elements. */
export const nodeAt = (place: number) => `node${place}`;
export const relationshipAt = (place: number) => `relationship${place}`;

/** An element that an `on` may name, and whether it does so in one occurrence. */
interface Target {
  readonly element: string;
  isNamed(values: Values): boolean;
}

/** A part of a layer's way: what to ask Neo4j about each occurrence, and whether the answer meets the conditions. */
export class PathPattern {
  private readonly asked: Fragment[] = [];
  private readonly checks: ((values: Values) => Verdict)[] = [];
  private readonly tests: Test[] = [];

  /** The layer's conditions are not applied to nodes before `firstTested`. */
  constructor(
    readonly shape: PathShape,
    { where = [] }: LayerDefinition,
    private readonly now: number,
    firstTested = 0,
  ) {
    const places = [...shape.labels.keys()].slice(firstTested);
    for (const condition of where) {
      const { on, property } = condition;
      const test = testOf(condition, now);
      this.tests.push(test);
      for (const { element, isNamed } of [
        ...(on === undefined ? [] : this.nodes(on, places)),
        ...this.relationships(on),
      ]) {
        const value = this.ask('property', element, property);
        this.checks.push((values) => !isNamed(values) || test.judge(values[value]));
      }
    }
    const { lastLabel } = shape;
    if (lastLabel === undefined) return;
    // A whole way is read from either end, and a side only towards its vertex.
    const ends = firstTested === 0 ? [0, shape.types.length] : [shape.types.length];
    const labelled = ends.map((place) => this.ask('hasLabel', nodeAt(place), lastLabel));
    this.checks.push((values) => labelled.some((has) => values[has]));
  }

  /** Returns where the answer will stand among the values. `name` is that of the property or the label. */
  ask(what: 'property' | 'hasLabel' | 'elementId' | 'type', element: string, name = ''): number {
    return this.askFor(statement(`linked/${what}`, {}, { element, name }));
  }

  /** Asks for what makes the node at `place` a vertex. The function gives its key, or null where it is none. */
  vertexAt(place: number, definition: Definition): (values: Values) => string | null {
    const parts = vertexParts(kindsOf(definition));
    const key = this.askFor(parts.keyOf(nodeAt(place)));
    const filter = vertexFilter(definition, this.now);
    if (filter.tested.length === 0) return (values) => keyOf(values[key]);
    const tested = this.askFor({ ...parts.testedOf(nodeAt(place)), parameters: { tested: filter.tested } });
    return (values) => (filter.admits(values[tested] as Values) ? keyOf(values[key]) : null);
  }

  /** Asks for what the relationships, and the labelled nodes at these places, add to a sum. */
  amountsAt(places: readonly number[], { on, property }: Sum) {
    return [...this.nodes(on, places), ...this.relationships(on)].map(({ element, isNamed }) => {
      const value = this.ask('property', element, property);
      return { element, amount: (values: Values): Amount | null => (isNamed(values) ? amountOf(values[value]) : null) };
    });
  }

  judge(values: Values): Verdict {
    return allOf(this.checks, (check) => check(values));
  }

  /** The properties that the layer's conditions have met with dates which need a `dateFormat`. */
  misread(): string[] {
    return this.tests.flatMap((test) => test.misread());
  }

  /** The parts of a statement: all that was asked for, the pattern after the first node, and that no node repeats. */
  parts(): { values: Fragment; hops: Fragment; allDiffer: Fragment } {
    const { labels, types } = this.shape;
    const hops = types.map((some, place) => {
      const variables = { relationship: relationshipAt(place), node: nodeAt(place + 1) };
      return statement('linked/hop', {}, { ...variables, types: some, labels: labels[place + 1] });
    });
    const nodes = labels.map((_, place) => nodeAt(place));
    const pairs = nodes.flatMap((one, place) =>
      nodes.slice(0, place).map((other) => statement('linked/differ', {}, { one, other })),
    );
    return { values: joined(this.asked, ', '), hops: joined(hops), allDiffer: joined(pairs, ' AND ') };
  }

  private askFor(value: Fragment): number {
    const known = this.asked.findIndex(({ text }) => text === value.text);
    return known >= 0 ? known : this.asked.push(value) - 1;
  }

  /** The nodes at these places that may have the label, or without one, that have any. */
  private nodes(on: string | undefined, places: readonly number[]): Target[] {
    return places.flatMap((place) => {
      const [element, labels] = [nodeAt(place), this.shape.labels[place]];
      if (!labels.some((label) => label === (on ?? label))) return [];
      const has = on === undefined || labels.length === 1 ? null : this.ask('hasLabel', element, on);
      return { element, isNamed: (values) => has === null || values[has] === true };
    });
  }

  /** The relationships that may have the type, or without one, all. */
  private relationships(on: string | undefined): Target[] {
    return this.shape.types.flatMap((types, place) => {
      if (on !== undefined && !types.includes(on)) return [];
      const element = relationshipAt(place);
      const type = on === undefined || types.length === 1 ? null : this.ask('type', element);
      return { element, isNamed: (values) => type === null || values[type] === on };
    });
  }
}

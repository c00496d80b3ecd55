import { allOf, type Test, testOf, type Verdict } from '../conditions/conditions.js';
import type { Definition, LayerDefinition } from '../definition.js';
import { type Fragment, joined, statement } from '../neo4j/statement.js';
import { keyOf } from '../neo4j/values.js';
import type { PathShape } from './way.js';

/** What Neo4j returns for one occurrence of a pattern, in the order in which it was asked for. */
export type Values = readonly unknown[];

/** The variables that statements use for a pattern's elements. */
export const nodeAt = (place: number) => `node${place}`;
export const relationshipAt = (place: number) => `relationship${place}`;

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
    for (const condition of where) {
      const { on, property } = condition;
      const test = testOf(condition, now);
      const { judge } = test;
      this.tests.push(test);
      for (const [place, label] of shape.labels.entries()) {
        if (on === undefined || on !== label || place < firstTested) continue;
        const value = this.ask('property', nodeAt(place), property);
        this.checks.push((values) => judge(values[value]));
      }
      for (const [place, types] of shape.types.entries()) {
        if (on !== undefined && !types.includes(on)) continue;
        const value = this.ask('property', relationshipAt(place), property);
        const type = on === undefined || types.length === 1 ? null : this.ask('type', relationshipAt(place));
        this.checks.push((values) => (type !== null && values[type] !== on) || judge(values[value]));
      }
    }
  }

  /** Returns where the answer will stand among the values. */
  ask(what: 'property' | 'elementId' | 'type', element: string, property = ''): number {
    const value = statement(`linked/${what}`, {}, { element, property });
    const known = this.asked.findIndex(({ text }) => text === value.text);
    return known >= 0 ? known : this.asked.push(value) - 1;
  }

  /** Asks for what makes the node at `place` a vertex. The function gives its key, or null where it is none. */
  vertexAt(place: number, { keyProperty, where = [] }: Definition): (values: Values) => string | null {
    const key = this.ask('property', nodeAt(place), keyProperty);
    const tests = where.map((condition) => ({
      test: testOf(condition, this.now),
      value: this.ask('property', nodeAt(place), condition.property),
    }));
    return (values) => (tests.every(({ test, value }) => test.judge(values[value])) ? keyOf(values[key]) : null);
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
      return statement('linked/hop', {}, { ...variables, types: some, labels: labelList(labels[place + 1]) });
    });
    const nodes = labels.map((_, place) => nodeAt(place));
    const pairs = nodes.flatMap((one, place) =>
      nodes.slice(0, place).map((other) => statement('linked/differ', {}, { one, other })),
    );
    return { values: joined(this.asked, ', '), hops: joined(hops), allDiffer: joined(pairs, ' AND ') };
  }
}

export function labelList(label: string | undefined): string[] {
  return label === undefined ? [] : [label];
}

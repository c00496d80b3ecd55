import type { Definition, LayerDefinition } from '../definition.js';
import { type Fragment, joined, statement } from '../statement.js';
import { keyOf } from '../values.js';
import { allOf, type Test, testOf, type Verdict } from './conditions.js';
import type { Shape } from './way.js';

type Probe = [kind: 'node' | 'id' | 'relationship' | 'type', place: bigint, property: string];

/** What Neo4j returns for one stretch: a value for each probe. */
export type Values = readonly unknown[];

/** A part of a layer's way: what to ask Neo4j about each occurrence, and whether the answer meets the conditions. */
export class Stretch {
  readonly probes: Probe[] = [];
  private readonly checks: ((values: Values) => Verdict)[] = [];

  /** The layer's conditions are not applied to nodes before `firstTested`. */
  constructor(
    readonly shape: Shape,
    { where = [] }: LayerDefinition,
    private readonly now: number,
    firstTested = 0,
  ) {
    for (const condition of where) {
      const { on, property } = condition;
      const test = testOf(condition, now);
      shape.labels.forEach((label, place) => {
        if (on !== undefined && on === label && place >= firstTested)
          this.check(test, this.probe('node', place, property));
      });
      shape.types.forEach((types, place) => {
        if (on !== undefined && !types.includes(on)) return;
        const value = this.probe('relationship', place, property);
        if (on === undefined || types.length === 1) this.check(test, value);
        else {
          const type = this.probe('type', place);
          this.checks.push((values) => values[type] !== on || test.judge(values[value]));
        }
      });
    }
  }

  /** Asks for a value, and returns where it will stand. */
  probe(kind: Probe[0], place: number, property = ''): number {
    const known = this.probes.findIndex(
      (probe) => probe[0] === kind && probe[1] === BigInt(place) && probe[2] === property,
    );
    return known >= 0 ? known : this.probes.push([kind, BigInt(place), property]) - 1;
  }

  /** Asks for what makes the node at `place` a vertex. The function gives its key, or null where it is none. */
  vertexAt(place: number, { keyProperty, where = [] }: Definition): (values: Values) => string | null {
    const key = this.probe('node', place, keyProperty);
    const tests = where.map((condition) => ({
      test: testOf(condition, this.now),
      value: this.probe('node', place, condition.property),
    }));
    return (values) => (tests.every(({ test, value }) => test.judge(values[value])) ? keyOf(values[key]) : null);
  }

  judge(values: Values): Verdict {
    return allOf(this.checks, (check) => check(values));
  }

  private check(test: Test, value: number): void {
    this.checks.push((values) => test.judge(values[value]));
  }
}

/** The values of the probes in the parameter of this name. */
export function valuesOf(probes: string): Fragment {
  return statement('linked/values', {}, { probes });
}

/** The pattern that follows the first node. */
export function hopsOf({ labels, types }: Shape): Fragment {
  return joined(
    types.map((some, place) => statement('linked/hop', {}, { types: some, labels: labelList(labels[place + 1]) })),
  );
}

export function labelList(label: string | undefined): string[] {
  return label === undefined ? [] : [label];
}

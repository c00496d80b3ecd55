import { allOf, testOf, type Verdict } from '../conditions/conditions.js';
import { type Definition, kindsOf } from '../definition.js';

/** Which of the nodes with a key are vertices. Its values are what `{{testedOf node}}` gives. */
export interface VertexFilter {
  /** The properties that `admits` needs, in order. Empty where every node with a key is a vertex. */
  readonly tested: readonly string[];
  admits(values: readonly unknown[]): boolean;
  /** Tells a node that fails a condition from one that lacks what a condition needs. */
  judge(values: readonly unknown[]): Verdict;
  /** The properties that have been met with dates which need a `dateFormat`. */
  misread(): string[];
}

export function vertexFilter(definition: Definition, now: number): VertexFilter {
  const tested: string[] = [];
  const testsByKind = kindsOf(definition).map(({ where }) =>
    where.map((condition) => ({ test: testOf(condition, now), place: tested.push(condition.property) - 1 })),
  );
  const judge = (values: readonly unknown[]) =>
    allOf(testsByKind[Number(values[tested.length] ?? 0)], ({ test, place }) => test.judge(values[place]));
  return {
    tested,
    admits: (values) => judge(values) === true,
    judge,
    misread: () => testsByKind.flat().flatMap(({ test }) => test.misread()),
  };
}

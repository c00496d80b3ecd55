import { allOf, testOf, type Verdict } from '../conditions/conditions.js';
import type { Definition } from '../definition.js';

/** Which of the label's nodes are vertices. */
export interface VertexFilter {
  /** The properties that `admits` needs, in order. Empty where every node with a key is a vertex. */
  readonly tested: readonly string[];
  admits(values: readonly unknown[]): boolean;
  /** Tells a node that fails a condition from one that lacks what a condition needs. */
  judge(values: readonly unknown[]): Verdict;
  /** The properties that have been met with dates which need a `dateFormat`. */
  misread(): string[];
}

export function vertexFilter({ where = [] }: Definition, now: number): VertexFilter {
  const tests = where.map((condition) => testOf(condition, now));
  const judge = (values: readonly unknown[]) => allOf(tests, (test, i) => test.judge(values[i]));
  return {
    tested: where.map(({ property }) => property),
    admits: (values) => judge(values) === true,
    judge,
    misread: () => tests.flatMap((test) => test.misread()),
  };
}

import type { Definition } from './definition.js';

/** Which of the label's nodes are vertices. */
export interface VertexFilter {
  /** The properties that `admits` needs, in order. Empty where every node with a key is a vertex. */
  readonly tested: readonly string[];
  admits(values: readonly unknown[]): boolean;
}

export function vertexFilter(_definition: Definition, _now: number): VertexFilter {
  return { tested: [], admits: () => true };
}

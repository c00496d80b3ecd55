import type { NamedGraph } from './builder.js';

/** A number, a vector, a keyword or a list of keywords. */
export type AttributeValue = number | readonly number[] | string | readonly string[];
export type Attributes = Readonly<Record<string, AttributeValue>>;
export type PropertyValue = AttributeValue | boolean | readonly boolean[];

export interface VertexData {
  name?: string;
  /** Compared by attributed search. */
  attributes?: Attributes;
  /** Stored and shown only. */
  properties?: Readonly<Record<string, PropertyValue>>;
}

/** Something that a read dropped, and how often. */
export interface LeftOut {
  readonly reason: string;
  readonly count: number;
}

/** A graph with what is known of its vertices: what files hold, and what an import stores. */
export interface Dataset extends NamedGraph {
  /** By vertex; only those that have any. */
  readonly vertexData: ReadonlyMap<number, VertexData>;
  readonly leftOut: readonly LeftOut[];
}

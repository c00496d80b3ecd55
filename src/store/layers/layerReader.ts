// A new kind of layer implements LayerReader, and gets a line in `readerOf` in readEdges.ts.

import type { NamedLink } from '../../graph/builder.js';
import type { KeyTable } from '../../graph/keyTable.js';
import type { Definition } from '../definition.js';
import { propertiesToJson } from '../neo4j/values.js';

/** As a `LIMIT`. */
export const ALL = 2n ** 62n;

/** Takes an edge between two numbers of the key table. */
export type AddEdge = (from: number, to: number, layer: string) => void;

/** A relationship or shared node behind a link. */
export interface Evidence {
  readonly layer: string;
  readonly elementId: string;
  readonly properties: Record<string, unknown>;
  /** Of a relationship, with the keys at its start and its end. */
  readonly type?: string;
  readonly from?: string;
  readonly to?: string;
  /** Of a node. */
  readonly labels?: readonly string[];
}

/** A relationship between a link's ends. It runs `forwards` where it starts at the link's `from`. */
export type RelationshipRow = [elementId: string, type: string, forwards: boolean, properties: object];

export function evidenceOf(
  definition: Definition,
  { from, to }: NamedLink,
  layer: string,
  [elementId, type, forwards, properties]: RelationshipRow,
): Evidence {
  const ends = forwards ? { from, to } : { from: to, to: from };
  return { layer, elementId, type, ...ends, properties: propertiesToJson(definition, Object.entries(properties)) };
}

/** A node that a layer's ways pass through. */
export interface Reached {
  /** Holds only within the transaction. */
  readonly id: string;
  readonly vertexCount: number;
}

export interface WholeRead {
  /** How many nodes to start from, among those with one of the labels, or among all. */
  sample(labels: readonly string[]): Promise<bigint>;
  /** Where given, it is told of every shared node, and crowded ones are counted beyond `maxShared`. */
  onShared?(shared: Reached): void;
}

/** What a whole read of a layer noticed. */
export interface Findings {
  /** Ways that lack a property, or have it in a form that cannot be used. */
  readonly lacking: number;
  /** The properties that a range has met with dates which need a `dateFormat`. */
  readonly misread: readonly string[];
  /** Shared nodes beyond `maxShared`. */
  readonly crowded: number;
  /** By layer, the shared node that joins the most pairs. */
  readonly largest: ReadonlyMap<string, { readonly pairs: number; readonly vertexCount: number }>;
}

/** Reads the edges of one entry of a definition's `layers`, which a split makes into several layers. */
export interface LayerReader {
  /** Every edge. Only a direct layer gives loops and repeats. */
  readAll(keys: KeyTable, add: AddEdge, read: WholeRead): Promise<Findings>;
  /** The edges of the table's first `count` vertices, each with such a vertex as `from`. */
  readAround(keys: KeyTable, count: number, add: AddEdge): Promise<void>;
  readEvidence(link: NamedLink, limit: number): Promise<Evidence[]>;
}

export function firstKeys(keys: KeyTable, count: number): string[] {
  return Array.from({ length: count }, (_, vertex) => keys.key(vertex));
}

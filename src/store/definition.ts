// What is stored about a graph. Every field here is part of the stored format; see docs/storage.md.
import type { CalendarUnit } from '../core/calendar.js';
import { RESERVED_PREFIX } from '../core/names.js';
import type { NamedGraph } from '../graph/builder.js';
import type { LeftOut } from '../graph/dataset.js';
import { edgeCountByLayer } from '../graph/graph.js';
import type { LayerMerge } from '../graph/mergeLayers.js';
import type { Names } from './neo4j/statement.js';
import { vertexParts } from './vertices/vertexParts.js';

export const FORMAT_VERSION = 1;

export interface Condition {
  readonly on?: string;
  readonly property: string;
  readonly equals?: unknown;
  readonly in?: readonly unknown[];
  readonly notEquals?: unknown;
  readonly atLeast?: unknown;
  readonly atMost?: unknown;
  readonly withinDays?: number;
  readonly dateFormat?: string;
}

export interface Hop {
  readonly types: readonly string[];
  readonly label?: string;
}

export interface Sum {
  readonly on?: string;
  readonly property: string;
  readonly atLeast: number;
}

/** The nodes of one label, as vertices. */
export interface VertexKind {
  readonly label: string;
  readonly keyProperty: string;
  /** Their values, joined by spaces, are a vertex's name. */
  readonly nameProperties?: readonly string[];
  readonly where?: readonly Condition[];
}

/** Which ways between two vertices make an edge. A created graph's layer has a name and that one type. */
export interface LayerDefinition {
  readonly name: string;
  readonly types?: readonly string[];
  readonly path?: readonly Hop[];
  readonly through?: string;
  readonly maxShared?: number;
  readonly minShared?: number;
  readonly minCount?: number;
  readonly minSum?: Sum;
  readonly overlap?: { readonly start: string; readonly end: string; readonly dateFormat?: string };
  readonly splitBy?: string;
  readonly splitEvery?: CalendarUnit;
  /** Of `splitBy`. */
  readonly dateFormat?: string;
  readonly where?: readonly Condition[];
}

export interface Definition {
  /** New with each import, so nothing known of a replaced graph is taken for its successor's. */
  readonly id: string;
  readonly name: string;
  readonly origin: 'CREATED' | 'LINKED';
  readonly label: string;
  /** A created graph's second label, for people who write Cypher. */
  readonly readableLabel?: string;
  readonly keyProperty: string;
  readonly nameProperty?: string;
  /** In place of `nameProperty`. */
  readonly nameProperties?: readonly string[];
  readonly where?: readonly Condition[];
  /** Further kinds of vertex, after the one that the fields above describe. */
  readonly also?: readonly VertexKind[];
  readonly layers: readonly LayerDefinition[];
  readonly attributeProperties: readonly string[];
  /** The only properties of nodes and relationships that clients see, or may test. All where this is absent. */
  readonly shownProperties?: readonly string[];
  readonly indexStorage: 'NODES' | 'MEMORY';
  /** Whether servers keep the index up to date without being asked by a search. */
  readonly follow?: boolean;
  /** Only a slice has this, and its definition is never stored. */
  readonly sliced?: {
    readonly graphId: string;
    /** As they were asked for, each of the one before. Their conditions are in `layers`. */
    readonly slices: readonly Slice[];
    /** The name of a layer, or of a part of a split, in `layers` → that of the merged layer that it is in. */
    readonly merged: ReadonlyMap<string, string>;
  };
}

/** The arguments of `Graph.slice`. */
export interface Slice {
  readonly where?: readonly Condition[];
  readonly merge?: readonly LayerMerge[];
}

/** Those entries that are looked for again have a kind. */
export interface Omission extends LeftOut {
  readonly kind?: 'REPEATED' | 'KEYLESS';
}

export interface Summary {
  readonly vertexCount: number;
  readonly linkCount: number;
  readonly layers: readonly { readonly name: string; readonly edgeCount: number }[];
  readonly leftOut: readonly Omission[];
  readonly warnings: readonly string[];
}

/** When the summary and the index were last known to match the data. */
export interface Verification {
  /** The graph's stamp then, carried forward by each edit that keeps them right. */
  readonly stamp: string;
  readonly epoch: string | null;
  /** Commits by others until then; never too high. */
  readonly foreign: number | null;
  /** By the database's clock, in milliseconds. */
  readonly at: number;
  /** Where the change feed stood then. */
  readonly feed?: { readonly watch: string; readonly position: number };
}

export interface StoredIndex {
  /** The names behind the packs' layer numbers. Only ever appended to. */
  readonly layers: readonly string[];
  /** [k, λ, number of links with that skyline point]. Null until a build has finished. */
  readonly points: readonly (readonly [number, number, number])[] | null;
  /** Whether the packs are all of one graph, and fit together. If not, nobody may read them. */
  readonly whole: boolean;
  /** The only job that may write packs while they are not whole. */
  readonly builder?: string;
  /** Set where other programs changed the graph during every read of it, so that it may be of no single state. */
  readonly mixed?: boolean;
  /** Set by our edits, which keep the packs without knowing whether other programs have changed the graph before. */
  readonly edited?: boolean;
  /** Set by an edit that may have found a link changed by another program, so that the summary is not of the packs. */
  readonly miscounted?: boolean;
  /** [key, pack] for vertices that another program deleted or renamed while their packs were being written. */
  readonly displaced?: readonly (readonly [string, string])[];
  /** While the graph's stamp is `stamp`, only packs have changed since it was `dataStamp`. */
  readonly repacked?: { readonly stamp: string; readonly dataStamp: string };
}

export interface GraphState {
  readonly summary: Summary;
  readonly verified: Verification | null;
  readonly index: StoredIndex | null;
}

export interface GraphRecord {
  readonly definition: Definition;
  readonly state: GraphState;
  /** Random, and new with every write of ours that may change the graph or its packs. */
  readonly stamp: string;
  /** Random, and new whenever `definition` or `state` is. */
  readonly revision: string;
}

/** Several linked graphs may share a node, so each has properties of its own. */
export function indexProperties({ origin, id }: Pick<Definition, 'origin' | 'id'>): { links: string; maxK: string } {
  const suffix = origin === 'LINKED' ? `_${id}` : '';
  return { links: `${RESERVED_PREFIX}links${suffix}`, maxK: `${RESERVED_PREFIX}maxK${suffix}` };
}

/**
 * The values of the placeholders that most statements about a graph's nodes use. Only where there is one kind of vertex,
 * as in any created graph, is there a `key`.
 */
export function namesOf(definition: Definition): Names {
  const { label, keyProperty, readableLabel = label } = definition;
  // Each slice's own id would make new statements, for Neo4j to plan.
  const id = definition.sliced?.graphId ?? definition.id;
  const kinds = kindsOf(definition);
  return {
    ...vertexParts(kinds),
    ...(kinds.length === 1 && { key: keyProperty }),
    readableLabel,
    ...indexProperties({ origin: definition.origin, id }),
  };
}

/** The fields that say which nodes are vertices. */
export type Kinds = Pick<Definition, keyof VertexKind | 'nameProperty' | 'also'>;

/** The graph's own kind of vertex, and then those of `also`. */
export function kindsOf(definition: Kinds): Required<VertexKind>[] {
  const { nameProperty, also = [] } = definition;
  return [definition, ...also].map(({ label, keyProperty, nameProperties = [], where = [] }, kind) => ({
    label,
    keyProperty,
    nameProperties: kind === 0 && nameProperty !== undefined ? [nameProperty] : nameProperties,
    where,
  }));
}

export function vertexLabels(definition: Kinds): string[] {
  return kindsOf(definition).map(({ label }) => label);
}

/** Whether a node with a label and a key of the graph's may still be no vertex. */
export function testsVertices({ where, also = [] }: Kinds): boolean {
  return Boolean(where?.length) || also.some((kind) => kind.where?.length);
}

/** What the graph calls a layer that its definition makes. */
export function mergedName({ sliced }: Definition, layer: string): string {
  return sliced?.merged.get(layer) ?? layer;
}

/** Whether the graph changes at midnight UTC with no write at all. */
export function movesDaily(definition: Definition): boolean {
  const tested = [definition, ...(definition.also ?? []), ...definition.layers];
  return tested.some(({ where }) => where?.some((condition) => condition.withinDays !== undefined));
}

/**
 * What a linked graph reads, for `touch.cypher`: the labels on its ways, and the types of the paths that pass through a
 * node of any label.
 */
export function footprint(definition: Definition): { labels: string[]; openTypes: string[] } {
  const { origin, layers } = definition;
  if (origin === 'CREATED') return { labels: [], openTypes: [] };
  const labels = [
    ...vertexLabels(definition),
    ...layers.flatMap((layer) => [layer.through, ...(layer.path ?? []).map((hop) => hop.label)]),
  ];
  const open = layers.filter(({ path = [] }) => path.slice(0, -1).some((hop) => hop.label === undefined));
  return {
    labels: [...new Set(labels.filter((name) => name !== undefined))],
    openTypes: [...new Set(open.flatMap(({ path = [] }) => path.flatMap((hop) => hop.types)))],
  };
}

/** `listed` are the layers to show, in order. */
export function summarize(
  { graph, layers }: NamedGraph,
  listed: readonly string[],
  leftOut: readonly Omission[],
  warnings: readonly string[],
): Summary {
  const counts = edgeCountByLayer(graph);
  const countByName = new Map(layers.map((name, layer) => [name, counts[layer]]));
  return {
    vertexCount: graph.vertexCount,
    linkCount: graph.linkCount,
    layers: listed.map((name) => ({ name, edgeCount: countByName.get(name) ?? 0 })),
    leftOut: leftOut.filter(({ count }) => count > 0),
    warnings,
  };
}

export function edgeCountOf({ layers }: Summary): number {
  return layers.reduce((sum, layer) => sum + layer.edgeCount, 0);
}

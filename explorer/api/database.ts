import { ask, mutate } from './client.js';
import type { Layer } from './graphs.js';
import type { Properties } from './vertices.js';

export interface Property {
  name: string;
  types: string[];
}

/** A label or a relationship type. */
export interface Described {
  name: string;
  properties: Property[];
}

export interface Label extends Described {
  nodeCount: number;
}

export interface Catalog {
  labels: Label[];
  types: string[];
}

export interface Way {
  from: string;
  hops: { type: string; label: string }[];
  seen: boolean;
}

export type Operand = string | number | boolean | null;

export interface Condition {
  on?: string;
  property: string;
  equals?: Operand;
  notEquals?: Operand;
  in?: Operand[];
  atLeast?: Operand;
  atMost?: Operand;
  withinDays?: number;
  dateFormat?: string;
}

export interface Hop {
  types: string[];
  label?: string;
}

export interface LayerInput {
  name: string;
  types?: string[];
  path?: Hop[];
  through?: string;
  maxShared?: number;
  minShared?: number;
  minCount?: number;
  minSum?: { on?: string; property: string; atLeast: number };
  overlap?: { start: string; end: string; dateFormat?: string };
  splitBy?: string;
  splitEvery?: 'DAY' | 'WEEK' | 'MONTH' | 'QUARTER' | 'YEAR';
  dateFormat?: string;
  where?: Condition[];
}

export interface VertexKind {
  label: string;
  keyProperty: string;
  nameProperties?: string[];
  where?: Condition[];
}

export interface GraphLinkInput extends VertexKind {
  name: string;
  nameProperty?: string;
  also?: VertexKind[];
  layers: LayerInput[];
  attributeProperties?: string[];
  shownProperties?: string[];
  indexStorage?: 'NODES' | 'MEMORY';
  follow?: boolean;
}

export interface Preview {
  vertexCount: number;
  linkCount: number;
  layers: Layer[];
  crowded: { layer: string; vertexCount: number; properties: Properties }[];
  leftOut: { reason: string; count: number }[];
  warnings: string[];
}

async function inDatabase<T>(declared: string, fields: string, variables: object, signal: AbortSignal): Promise<T> {
  return (await ask<{ database: T }>(`query ${declared} { database { ${fields} } }`, variables, signal)).database;
}

export async function readCatalog(signal: AbortSignal): Promise<Catalog> {
  const fields = 'labels { name nodeCount properties { name types } } types: relationshipTypes { name }';
  const { labels, types } = await inDatabase<{ labels: Label[]; types: { name: string }[] }>('', fields, {}, signal);
  return { labels, types: types.map(({ name }) => name) };
}

/** Each is sampled, so with hundreds of types only those in hand are asked for. */
export async function describeTypes(names: string[], signal: AbortSignal): Promise<Described[]> {
  const fields = 'types: relationshipTypes(names: $names) { name properties { name types } }';
  return (await inDatabase<{ types: Described[] }>('($names: [String!])', fields, { names }, signal)).types;
}

export async function findWays(labels: string[], signal: AbortSignal): Promise<Way[]> {
  const fields = 'ways(labels: $labels) { from hops { type label } seen }';
  return (await inDatabase<{ ways: Way[] }>('($labels: [String!]!)', fields, { labels }, signal)).ways;
}

/** A `GraphLinkInput`, or null for a graph that is not linked. */
export async function readDefinition(graph: string, signal: AbortSignal): Promise<unknown> {
  const fields = 'definition(graph: $graph)';
  return (await inDatabase<{ definition: unknown }>('($graph: String!)', fields, { graph }, signal)).definition;
}

export async function previewLink(input: GraphLinkInput, signal: AbortSignal): Promise<Preview> {
  const fields = `preview(input: $input) {
    vertexCount linkCount layers { name edgeCount } crowded { layer vertexCount properties }
    leftOut { reason count } warnings
  }`;
  return (await inDatabase<{ preview: Preview }>('($input: GraphLinkInput!)', fields, { input }, signal)).preview;
}

/** `signal` stops it while the server still reads, and has written nothing. */
export async function linkGraph(
  how: 'graphLink' | 'graphRelink',
  input: GraphLinkInput,
  signal: AbortSignal,
): Promise<void> {
  const query = `mutation ($input: GraphLinkInput!) { ${how}(input: $input) { userErrors { code message } } }`;
  await mutate(query, { input }, signal);
}

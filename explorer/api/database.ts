import { ask, mutate } from './client.js';
import type { Layer } from './graphs.js';
import type { Properties } from './vertices.js';

export interface Property {
  name: string;
}

export interface Label {
  name: string;
  nodeCount: number;
  properties: Property[];
}

export interface RelationshipType {
  name: string;
  from: string[];
  to: string[];
  properties: Property[];
}

export interface Database {
  labels: Label[];
  relationshipTypes: RelationshipType[];
}

export interface LayerInput {
  name: string;
  types?: string[];
  path?: { types: string[]; label?: string }[];
  through?: string;
  maxShared?: number;
  minShared?: number;
  splitBy?: string;
  splitEvery?: 'DAY' | 'WEEK' | 'MONTH' | 'YEAR';
}

export interface GraphLinkInput {
  name: string;
  label: string;
  keyProperty: string;
  nameProperty: string | null;
  layers: LayerInput[];
  attributeProperties: string[];
  indexStorage: 'NODES' | 'MEMORY';
}

export interface Preview {
  vertexCount: number;
  linkCount: number;
  layers: Layer[];
  crowded: { layer: string; vertexCount: number; properties: Properties }[];
  leftOut: { reason: string; count: number }[];
  warnings: string[];
}

export async function listLabels(signal: AbortSignal): Promise<Label[]> {
  const query = '{ database { labels { name nodeCount properties { name } } } }';
  return (await ask<{ database: Database }>(query, {}, signal)).database.labels;
}

export async function listRelationshipTypes(signal: AbortSignal): Promise<RelationshipType[]> {
  const query = '{ database { relationshipTypes { name from to properties { name } } } }';
  return (await ask<{ database: Database }>(query, {}, signal)).database.relationshipTypes;
}

export async function previewLink(input: GraphLinkInput, signal: AbortSignal): Promise<Preview> {
  const query = `query ($input: GraphLinkInput!) { database { preview(input: $input) {
    vertexCount linkCount layers { name edgeCount } crowded { layer vertexCount properties }
    leftOut { reason count } warnings
  } } }`;
  return (await ask<{ database: { preview: Preview } }>(query, { input }, signal)).database.preview;
}

export async function linkGraph(input: GraphLinkInput): Promise<void> {
  const query = 'mutation ($input: GraphLinkInput!) { graphLink(input: $input) { userErrors { code message } } }';
  await mutate(query, { input });
}

// Everything that is computed from a graph. Arguments and answers are plain data, so a question runs on any thread.
import { compareKeys } from '../core/names.js';
import { type Firmness, kAt } from '../firmtruss/skyline.js';
import type { ExportFormat } from '../formats/writeGraph.js';
import {
  type AttributedSearch,
  type AttributeReader,
  attributedCommunity,
  homophily,
  type Similarity,
} from '../search/attributed.js';
import type { Distance } from '../search/ball.js';
import { findCommunity, type OpenSearch } from '../search/choose.js';
import { type Approach, type FixedSearch, maximalCommunity } from '../search/closest.js';
import type { Community } from '../search/community.js';
import { type ExplainedSearch, explain } from '../search/explain.js';
import { firmTrussAround, firmTrusses } from '../search/firmTrusses.js';
import { diameter, modularity } from '../search/measures.js';
import { alternatives, querySkyline } from '../search/querySkyline.js';
import type { GraphSource } from '../search/source.js';
import { type RankedKey, readAttributes } from '../store/vertices.js';
import { exportCommunity } from './exports.js';
import type { Reading } from './reading.js';
import { summaryOf } from './storedSource.js';

interface Scope {
  readonly source: GraphSource;
  readonly reading: Reading;
}

/** The attributes to compare; null for all. */
type Compared = { readonly attributes: readonly string[] | null };

export const questions = {
  closest: ({ source, reading }: Scope, search: OpenSearch & { approach: Approach }) =>
    findCommunity(source, search, search.approach, reading.watch),

  maximal: ({ source, reading }: Scope, search: FixedSearch) => maximalCommunity(source, search, reading.watch),

  attributed: ({ source, reading }: Scope, search: AttributedSearch & Compared) =>
    attributedCommunity(
      source,
      { ...search, workLimit: reading.limits.maxAttributedWork },
      attributeReader(reading, search),
      reading.watch,
    ),

  component: ({ source, reading }: Scope, search: Firmness & { key: string }) =>
    firmTrussAround(source, search, search.key, reading.watch),

  firmTrusses: ({ source, reading }: Scope, page: Firmness & { skip: number; count: number }) =>
    firmTrusses(source, { k: page.k, lambda: page.lambda }, page, reading.watch),

  skyline: ({ source, reading }: Scope, { query }: { query: readonly string[] }) =>
    querySkyline(source, query, reading.watch),

  alternatives: ({ source, reading }: Scope, failed: Firmness & { query: readonly string[] }) =>
    alternatives(source, failed.query, failed, reading.watch),

  explain: ({ source, reading }: Scope, asked: ExplainedSearch & Compared & { community: Community; key: string }) =>
    explain(source, asked, asked.community, asked.key, attributeReader(reading, asked), reading.watch),

  diameter: async ({ reading }: Scope, { community, distance }: { community: Community; distance: Distance }) =>
    diameter(community, distance, reading.watch),

  modularity: ({ source, reading }: Scope, { community }: { community: Community }) =>
    modularity(source, community, reading.watch),

  async homophily(
    { reading }: Scope,
    asked: Compared & { keys: readonly string[]; p: number; similarity: Similarity },
  ) {
    if (reading.plan.view.definition.attributeProperties.length === 0) return null;
    const attributes = await attributeReader(reading, asked)(asked.keys);
    return homophily(
      asked.keys,
      attributes,
      asked.p,
      asked.similarity,
      reading.watch,
      reading.limits.maxAttributedWork,
    );
  },

  export: ({ reading }: Scope, asked: { community: Community; query: readonly string[]; format: ExportFormat }) =>
    exportCommunity(reading, asked),

  summary: ({ reading }: Scope, _: object) => summaryOf(reading),

  async packs({ reading }: Scope, { keys }: { keys: readonly string[] }) {
    const packs = await reading.packs(keys);
    reading.watch.spend(packs.reduce((bytes, pack) => bytes + (pack?.length ?? 0), 0));
    return { packs, layers: reading.shelf.layers };
  },

  /** Where the index's largest k cannot be ranked inside the database. `among` is null for all vertices. */
  async firmest(
    { source, reading }: Scope,
    asked: { lambda: number; among: readonly string[] | null; after: RankedKey | null; count: number },
  ) {
    const whole = await (await source.whole()).withIndex();
    const { keys: all, edgeCount } = await whole.region({ k: 2, lambda: 1 });
    reading.watch.spend(100 * (all.size + edgeCount));
    const keys = asked.among?.filter((key) => all.find(key) >= 0) ?? [...all];
    const order = (a: RankedKey, b: RankedKey) => b.rank - a.rank || compareKeys(a.key, b.key);
    const ranked = (await whole.vertexSkylines(keys))
      .map((skyline, i) => ({ key: keys[i], rank: kAt(skyline, asked.lambda) }))
      .filter(({ rank }) => rank > 0);
    const rest = ranked.filter((vertex) => asked.after === null || order(asked.after, vertex) < 0);
    return { page: rest.sort(order).slice(0, asked.count), totalCount: ranked.length };
  },
};

export type Question = keyof typeof questions;
export type ArgumentsOf<Q extends Question> = Parameters<(typeof questions)[Q]>[1];
export type AnswerTo<Q extends Question> = Awaited<ReturnType<(typeof questions)[Q]>>;

function attributeReader(reading: Reading, { attributes }: Compared): AttributeReader {
  const names = attributes ?? reading.plan.view.definition.attributeProperties;
  return async (keys) => {
    if (names.length === 0) return keys.map(() => undefined);
    reading.watch.spend(5000 * keys.length);
    return reading.read((source) => readAttributes(source, keys, names));
  };
}

// The engine as a library: no database. See docs/library.md.
export { type ErrorCode, FirmTrussError } from './core/error.js';
export type { Firmness } from './firmtruss/skyline.js';
export type { Attributes, AttributeValue } from './graph/dataset.js';
export type { Community, Layer, Link, NoCommunity, Search } from './library/answer.js';
export { createGraph, type Edge, type GraphInput, readGraph } from './library/create.js';
export type { Decomposition } from './library/decomposition.js';
export type { Group } from './library/group.js';
export type { MultilayerGraph } from './library/multilayerGraph.js';
export type {
  AttributedOptions,
  CommunityOptions,
  FileOptions,
  Key,
  SliceOptions,
  TopOptions,
} from './library/options.js';
export type { Candidates, Similarity } from './search/attributed.js';
export type { Distance } from './search/ball.js';
export type { Explanation } from './search/explain.js';
export type { Comparison } from './search/measures.js';

import { type Command, InvalidArgumentError } from 'commander';
import type { Dataset } from '../src/graph/dataset.js';
import { type LayerMerge, mergeLayers } from '../src/graph/mergeLayers.js';

/** The exit code of a search that has no answer. */
export const NO_COMMUNITY = 3;

export interface MergeFlag {
  merge?: LayerMerge[];
}

export interface LayerFlags extends MergeFlag {
  layers?: string[];
  layer?: string[];
}

export interface QueryFlags extends LayerFlags {
  query?: string[];
  key?: string[];
  k?: number;
  lambda?: number;
}

/** The flags of every command that looks for a community. */
export function addQueryFlags(command: Command): Command {
  command
    .option('-q, --query <keys>', 'the vertices that it must hold, with commas between', split)
    .option('--key <key>', 'one more query vertex, taken as it is; can be repeated', whole)
    .option('-k, --k <number>', 'every link lies in k − 2 triangles… (default: chosen)', number)
    .option('--lambda <number>', '…in each of this many layers (default: chosen)', number);
  return addLayerFlags(command);
}

export function addLayerFlags(command: Command): Command {
  return addMergeFlag(command)
    .option('--layers <names>', 'use only these layers, with commas between', split)
    .option('--layer <name>', 'one more layer to use, taken as it is; can be repeated', whole);
}

export function addMergeFlag(command: Command): Command {
  return command.option('--merge <name=layers>', 'treat layers as one, as in Q1=jan,feb,mar; can be repeated', merge);
}

export function withMerges(dataset: Dataset, flags: MergeFlag): Dataset {
  return flags.merge ? { ...dataset, ...mergeLayers(dataset, flags.merge) } : dataset;
}

export function queryOf(flags: QueryFlags): { query: string[]; k?: number; lambda?: number; layers?: string[] } {
  const query = [...(flags.query ?? []), ...(flags.key ?? [])];
  return { query, layers: layersOf(flags), k: flags.k, lambda: flags.lambda };
}

export function layersOf(flags: LayerFlags): string[] | undefined {
  return (flags.layers ?? flags.layer) && [...(flags.layers ?? []), ...(flags.layer ?? [])];
}

export function number(text: string): number {
  const value = Number(text.replace(/^([+-]?)inf(inity)?$/i, '$1Infinity'));
  if (text.trim() === '' || Number.isNaN(value)) throw new InvalidArgumentError('It takes a number.');
  return value;
}

export function split(text: string, before: string[] = []): string[] {
  return [...before, ...text.split(',').flatMap((item) => item.trim() || [])];
}

function merge(text: string, before: LayerMerge[] = []): LayerMerge[] {
  const end = text.indexOf('=');
  if (end < 0) throw new InvalidArgumentError('It takes a name and its layers, as in Q1=jan,feb,mar.');
  return [...before, { name: text.slice(0, end).trim(), layers: split(text.slice(end + 1)) }];
}

export function whole(text: string, before: string[] = []): string[] {
  return [...before, text];
}

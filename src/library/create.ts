import { badInput, quote } from '../core/error.js';
import { keyFault, nameFault } from '../core/names.js';
import { unmonitored } from '../core/workMonitor.js';
import { parseReadOptions, READ_OPTIONS } from '../formats/readOptions.js';
import { GraphBuilder } from '../graph/builder.js';
import type { Attributes, VertexData } from '../graph/dataset.js';
import { MultilayerGraph } from './multilayerGraph.js';
import { checkOptions, type FileOptions, type Key, shown, textOf, textsOf } from './options.js';

export type Edge =
  readonly [from: Key, to: Key, layer: Key] | { readonly from: Key; readonly to: Key; readonly layer: Key };

export interface GraphInput {
  /** Direction, repeats and self-loops are dropped. */
  readonly edges: Iterable<Edge>;
  /** By vertex key. A key that no edge has becomes a vertex too. */
  readonly attributes?: ReadonlyMap<Key, Attributes> | Readonly<Record<string, Attributes>>;
}

/** A graph of these edges. Later changes to the input do not reach it. */
export function createGraph(input: GraphInput): MultilayerGraph {
  checkOptions(input, ['edges', 'attributes']);
  const { edges, attributes } = input;
  if (typeof edges !== 'object' || typeof edges?.[Symbol.iterator] !== 'function') {
    throw badInput(`\`edges\` must be an array or another iterable, but is ${shown(edges)}.`);
  }
  const builder = new GraphBuilder();
  let count = 0;
  for (const edge of edges) {
    const where = `Edge ${++count}`;
    const parts = Array.isArray(edge) ? edge : namedParts(edge as Exclude<Edge, readonly unknown[]>);
    const from = textOf(`${where}: \`from\``, parts[0]);
    const to = textOf(`${where}: \`to\``, parts[1]);
    const layer = textOf(`${where}: \`layer\``, parts[2]);
    const fault = keyFault(from) ?? keyFault(to) ?? nameFault('A layer name', layer);
    if (fault) throw badInput(`${where}: ${fault}`);
    builder.addEdge(from, to, layer);
  }

  const vertexData = new Map<number, VertexData>();
  for (const [given, values] of attributes instanceof Map ? attributes : Object.entries(attributes ?? {})) {
    const key = textOf('A key of `attributes`', given);
    const fault = keyFault(key);
    if (fault) throw badInput(fault);
    if (typeof values !== 'object' || values === null || Array.isArray(values) || ArrayBuffer.isView(values)) {
      throw badInput(
        `The attributes of ${quote(key)} must have names, as in { vector: [1, 0] }, but are ${shown(values)}.`,
      );
    }
    const copy = Object.entries(values).map(([name, value]) => [name, (value as string[] | null)?.slice?.() ?? value]);
    vertexData.set(builder.keys.add(key), { attributes: Object.fromEntries(copy) });
  }
  const named = builder.build();
  const leftOut = [
    { reason: 'repeated edges', count: builder.edges.repeats },
    { reason: 'self-loops', count: builder.edges.loops },
  ].filter((dropped) => dropped.count > 0);
  return new MultilayerGraph({ ...named, vertexData, leftOut });
}

/** A graph from one or more files, in any format that `firmtruss import` reads. */
export async function readGraph(
  paths: string | readonly string[],
  options: FileOptions = {},
): Promise<MultilayerGraph> {
  checkOptions(options, ['attributes', 'siblings', ...READ_OPTIONS.map(({ field }) => field)]);
  const file = (path: string) => ({ path, name: path });
  const given = READ_OPTIONS.flatMap(({ name, field }) =>
    options[field] == null ? [] : [[name, `${options[field]}`]],
  );
  const checked = {
    ...parseReadOptions(Object.fromEntries(given)),
    // As text, a column's name could not hold a comma.
    attributeColumns: options.attributeColumns && textsOf('attributeColumns', options.attributeColumns),
    attributes: options.attributes == null ? undefined : file(textOf('`attributes`', options.attributes)),
    siblings: options.siblings !== false,
  };
  const files = textsOf('paths', typeof paths === 'string' ? [paths] : paths).map(file);
  const { readDataset } = await import('../formats/readDataset.js');
  return new MultilayerGraph((await readDataset(files, checked, unmonitored)).dataset);
}

function namedParts(edge: { from: Key; to: Key; layer: Key } | null): (Key | undefined)[] {
  return [edge?.from, edge?.to, edge?.layer];
}

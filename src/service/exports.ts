import { decompose } from '../firmtruss/decompose.js';
import { type ExportFormat, type ExportSource, writeGraph } from '../formats/writeGraph.js';
import type { Community } from '../search/community.js';
import { readDetails } from '../store/vertices.js';
import type { Reading } from './reading.js';
import { namedGraphOf } from './snapshot.js';

const KEYS_A_READ = 20_000;

export async function exportCommunity(
  reading: Reading,
  { community, query, format }: { community: Community; query: readonly string[]; format: ExportFormat },
): Promise<string> {
  reading.watch.spend(1000 * community.graph.edgeCount);
  const vertexData = await vertexDataOf(reading, community.keys);
  return [...writeGraph(format, { ...community, vertexData, query })].join('');
}

/** The whole graph with its skylines, from the index if the reading uses it. */
export async function wholeGraphExport(reading: Reading): Promise<ExportSource> {
  const snapshot = await reading.whole();
  const { graph, layers, skylines = decompose(graph, reading.watch) } = snapshot;
  const keys = [...namedGraphOf(snapshot).keys];
  return { graph, keys, layers, skylines, vertexData: await vertexDataOf(reading, keys) };
}

/** The key and the name have places of their own in every format. */
async function vertexDataOf(reading: Reading, keys: readonly string[]): Promise<ExportSource['vertexData']> {
  const { keyProperty, nameProperty } = reading.plan.view.definition;
  const data = new Map<number, { name?: string; properties: Record<string, unknown> }>();
  for (let first = 0; first < keys.length; first += KEYS_A_READ) {
    const some = keys.slice(first, first + KEYS_A_READ);
    reading.watch.progress('Reading vertices', first / keys.length);
    reading.watch.spend(5000 * some.length);
    const details = await reading.read((source) => readDetails(source, some));
    some.forEach((key, i) => {
      const { name, properties = {} } = details.get(key) ?? {};
      const others = Object.entries(properties).filter(
        ([property]) => property !== keyProperty && property !== nameProperty,
      );
      if (name != null || others.length > 0)
        data.set(first + i, { name: name ?? undefined, properties: Object.fromEntries(others) });
    });
  }
  return data;
}

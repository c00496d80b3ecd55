import {
  type ExportSource,
  exportedEdges,
  exportedNames,
  propertiesOf,
  QUERY_FIELD,
  SKYLINE_FIELD,
  vertexSkylineText,
} from './exportSource.js';

/** Fields of a node's data that Cytoscape gives a meaning. */
const OWN_FIELDS = ['id', 'name', 'parent', 'source', 'target'];

/** The `.cyjs` form, which Cytoscape and Cytoscape.js both open. */
export function* writeCytoscape(source: ExportSource): Generator<string> {
  const { keys, layers } = source;
  const names = exportedNames(source, OWN_FIELDS);
  const query = source.query && new Set(source.query);
  yield '{"data":{},"elements":{"nodes":[';
  for (let vertex = 0; vertex < source.graph.vertexCount; vertex++) {
    const data = Object.fromEntries([
      ['id', keys[vertex]],
      ['name', source.vertexData.get(vertex)?.name ?? keys[vertex]],
      [QUERY_FIELD, query?.has(keys[vertex])],
      [SKYLINE_FIELD, vertexSkylineText(source, vertex)],
      ...propertiesOf(source, vertex).map(([name, value]) => [names.get(name), value]),
    ]);
    yield `${vertex > 0 ? ',' : ''}\n${JSON.stringify({ data })}`;
  }
  yield '\n],"edges":[';
  const prefix = edgeIdPrefix(keys);
  let id = 0;
  for (const { from, to, layer, skyline } of exportedEdges(source)) {
    const data = {
      id: prefix + id,
      source: keys[from],
      target: keys[to],
      layer: layers[layer],
      interaction: layers[layer],
      [SKYLINE_FIELD]: skyline,
    };
    yield `${id++ > 0 ? ',' : ''}\n${JSON.stringify({ data })}`;
  }
  yield '\n]}}\n';
}

/** Nodes and edges draw their ids from one set. */
function edgeIdPrefix(keys: readonly string[]): string {
  const taken = new Set(keys.flatMap((key) => /^(e+)\d+$/.exec(key)?.[1] ?? []));
  let prefix = 'e';
  while (taken.has(prefix)) prefix += 'e';
  return prefix;
}

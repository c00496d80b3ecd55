import type { Merge, View } from './view.js';

/** The names that the graph's layers have once they are merged. */
export function afterMerging(names: string[], merged: Merge[]): string[] {
  const into = new Map(merged.flatMap(({ name, layers }) => layers.map((layer) => [layer, name])));
  return [...new Set(names.map((name) => into.get(name) ?? name))];
}

function beforeMerging(names: string[], merged: Merge[]): string[] {
  return names.flatMap((name) => merged.find((merge) => merge.name === name)?.layers ?? name);
}

/** Merges layers, which may be merged ones themselves. The new layer is searched if one of its parts was. */
export function withMerge(view: Pick<View, 'layers' | 'merged'>, merge: Merge): Pick<View, 'layers' | 'merged'> {
  const others = view.merged.filter(({ name }) => !merge.layers.includes(name));
  return {
    merged: [...others, { name: merge.name, layers: beforeMerging(merge.layers, view.merged) }],
    layers: view.layers && afterMerging(view.layers, [merge]),
  };
}

export function withoutMerge({ merged, layers }: View, merge: Merge): Partial<View> {
  return {
    merged: merged.filter(({ name }) => name !== merge.name),
    layers: layers && beforeMerging(layers, [merge]),
  };
}

/** The view without the layers that the graph lacks, which would fail every search, and their names. */
export function withKnownLayers(view: View, names: string[]): { view: View; unknown: string[] } {
  const unknown = new Set<string>();
  const keep = (layers: string[], known: Set<string>) => {
    for (const layer of layers) if (!known.has(layer)) unknown.add(layer);
    return layers.filter((layer) => known.has(layer));
  };
  const own = new Set(names);
  const merged = view.merged
    .map(({ name, layers }) => ({ name, layers: keep(layers, own) }))
    .filter(({ layers }) => layers.length > 0);
  const layers = keep(view.layers ?? [], new Set(afterMerging(names, merged)));
  return { view: { ...view, merged, layers: layers.length > 0 ? layers : null }, unknown: [...unknown] };
}

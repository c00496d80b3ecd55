import { RESERVED_PREFIX } from '../../core/names.js';
import { linkSkyline, type Skyline, type Skylines, vertexSkyline } from '../../firmtruss/skyline.js';
import { type Graph, layersOf } from '../../graph/graph.js';

/** A community or a whole graph, with all that an export says of it. */
export interface ExportSource {
  readonly graph: Graph;
  readonly keys: readonly string[];
  readonly layers: readonly string[];
  /** By vertex. Properties are any JSON. */
  readonly vertexData: ReadonlyMap<number, { name?: string; properties?: Readonly<Record<string, unknown>> }>;
  /** Of the links of `graph`. */
  readonly skylines?: Skylines;
  readonly query?: readonly string[];
}

/** Under the reserved prefix, so that they meet no property of the user's, and are not read back as one. */
export const SKYLINE_FIELD = `${RESERVED_PREFIX}skyline`;
export const QUERY_FIELD = `${RESERVED_PREFIX}query`;

export interface ExportedEdge {
  readonly from: number;
  readonly to: number;
  readonly layer: number;
  /** Of its link, in JSON. */
  readonly skyline: string | undefined;
}

export function* exportedEdges({ graph, skylines }: ExportSource): Generator<ExportedEdge> {
  for (let link = 0; link < graph.linkCount; link++) {
    const skyline = skylines && skylineText(linkSkyline(skylines, link));
    for (const layer of layersOf(graph, link))
      yield { from: graph.linkFrom[link], to: graph.linkTo[link], layer, skyline };
  }
}

export function vertexSkylineText({ graph, skylines }: ExportSource, vertex: number): string | undefined {
  return skylines && skylineText(vertexSkyline(graph, skylines, vertex));
}

/** `[[k, λ], …]` */
function skylineText(skyline: Skyline): string {
  return JSON.stringify(skyline.map(({ k, lambda }) => [k, lambda]));
}

/** Property → its name in the export. One that the format needs for itself gets underscores added. */
export function exportedNames({ vertexData }: ExportSource, formatsOwn: readonly string[]): Map<string, string> {
  const all = new Set<string>();
  for (const { properties } of vertexData.values()) for (const name of Object.keys(properties ?? {})) all.add(name);
  const own = new Set([...formatsOwn, SKYLINE_FIELD, QUERY_FIELD]);
  const names = new Map<string, string>();
  for (const name of [...all]) {
    let free = name;
    if (own.has(name.toLowerCase())) while (all.has(free)) free += '_';
    all.add(free);
    names.set(name, free);
  }
  return names;
}

/** A vertex's properties that have a value. */
export function propertiesOf({ vertexData }: ExportSource, vertex: number): [string, unknown][] {
  return Object.entries(vertexData.get(vertex)?.properties ?? {}).filter(([, value]) => value != null);
}

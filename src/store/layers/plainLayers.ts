// A plain layer is just some relationship types. All of them come with the vertices, in one statement, so a graph that
// has no other kind takes one round trip however many layers it has.
import type { NamedLink } from '../../graph/builder.js';
import { type Definition, type LayerDefinition, namesOf } from '../definition.js';
import { type Fragment, statement } from '../neo4j/statement.js';
import { keyIn, propertiesToJson, storedKeys } from '../neo4j/values.js';
import type { ReadContext } from '../readContext.js';
import type { Evidence } from './layerReader.js';
import { isDirect } from './way.js';

/** A vertex's relationships, as Neo4j returns them. */
export type Relationships = [key: unknown, type: string][];

export function isPlain({ where }: Definition, layer: LayerDefinition): boolean {
  const tested = where?.length || layer.where?.length;
  return !tested && layer.types !== undefined && isDirect(layer) && layer.splitBy === undefined;
}

export class PlainLayers {
  private readonly layersByType = new Map<string, string[]>();

  constructor(private readonly context: ReadContext) {
    const { definition } = context;
    for (const layer of definition.layers) {
      for (const type of isPlain(definition, layer) ? (layer.types ?? []) : [])
        this.layersByType.set(type, [...(this.layersByType.get(type) ?? []), layer.name]);
    }
  }

  /** The part of a statement that gives the `Relationships` of `vertex`: those that start there, or all. */
  relationships(which: 'outgoing' | 'incident'): Fragment {
    const { definition } = this.context;
    if (this.layersByType.size === 0) return { text: '[]' };
    // A created graph's nodes have little else than its edges, and naming hundreds of types would only slow the planner.
    const types = definition.origin === 'CREATED' ? [] : [...this.layersByType.keys()];
    return statement(`read/${which}`, {}, { ...namesOf(definition), types });
  }

  eachEdge(relationships: Relationships, visit: (neighbour: string, layer: string) => void): void {
    for (const [stored, type] of relationships) {
      const neighbour = keyIn(this.context.definition, stored);
      if (neighbour !== null) for (const layer of this.layersByType.get(type) ?? []) visit(neighbour, layer);
    }
  }

  async readEvidence({ from, to, layers }: NamedLink, limit: number): Promise<Evidence[]> {
    const { runner, definition } = this.context;
    const wanted = new Set(layers);
    const layersOf = (type: string) => this.layersByType.get(type)?.filter((layer) => wanted.has(layer)) ?? [];
    const types = [...this.layersByType.keys()].filter((type) => layersOf(type).length > 0);
    if (types.length === 0) return [];
    const ends = { from: storedKeys(definition, [from]), to: storedKeys(definition, [to]) };
    const query = statement('read/evidence', { ...ends, types, limit: BigInt(limit) }, namesOf(definition));
    return (await runner.rows<[string, object]>(query))
      .flatMap(([type, properties]) =>
        layersOf(type).map((layer) => ({ layer, properties: propertiesToJson(Object.entries(properties)) })),
      )
      .slice(0, limit);
  }
}

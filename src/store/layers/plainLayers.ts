// A plain layer is just some relationship types. All of them come with the vertices, in one statement, so a graph that
// has no other kind takes one round trip however many layers it has.
import type { NamedLink } from '../../graph/builder.js';
import { type Definition, type LayerDefinition, mergedName, namesOf, testsVertices } from '../definition.js';
import { type Fragment, type Names, type Statement, statement } from '../neo4j/statement.js';
import { keyIn, storedKeys } from '../neo4j/values.js';
import type { ReadContext } from '../readContext.js';
import { byKey } from '../vertices/uniqueKeys.js';
import { ALL, type Evidence, evidenceOf, type RelationshipRow } from './layerReader.js';
import { ScannedRelationships } from './scannedRelationships.js';
import { hasThreshold } from './threshold.js';
import { isDirect } from './way.js';

/** A vertex's relationships, as Neo4j returns them. */
export type Neighbours = [type: string, keys: unknown[]][];
/** Its ends are in key order. */
export type NamedEdge = readonly [from: string, to: string, layer: string];

export interface EdgeBound {
  readonly mostEdges: number;
  /** The layers whose edges count. Null for all. */
  readonly layers: readonly string[] | null;
}

const FEW_RELATIONSHIPS = 200n;

export function isPlain(definition: Definition, layer: LayerDefinition): boolean {
  const tested = testsVertices(definition) || layer.where?.length || hasThreshold(layer);
  return !tested && layer.types !== undefined && isDirect(layer) && layer.splitBy === undefined;
}

export class PlainLayers {
  private readonly layersByType = new Map<string, string[]>();

  constructor(private readonly context: ReadContext) {
    const { definition } = context;
    for (const layer of definition.layers) {
      const name = mergedName(definition, layer.name);
      for (const type of isPlain(definition, layer) ? (layer.types ?? []) : [])
        this.layersByType.set(type, [...new Set([...(this.layersByType.get(type) ?? []), name])]);
    }
  }

  /** The part of a statement that gives the `Relationships` that start at `vertex`, and a place for them. */
  outgoing(): { part: Statement; found: ScannedRelationships } {
    const types = [...this.layersByType.keys()];
    const parameters = { typeCount: types.length, typeNumbers: Object.fromEntries(types.map((type, i) => [type, i])) };
    const part = types.length === 0 ? { text: '[]', parameters } : statement('read/outgoing', parameters, this.names());
    return { part, found: new ScannedRelationships([...this.layersByType.values()]) };
  }

  /** The part of a statement that gives the `Neighbours` of `vertex`. */
  neighbours(): Fragment {
    if (this.layersByType.size === 0) return { text: '[]' };
    // Dropping repeats costs Neo4j a fifth of the read, and a created graph has next to none.
    const distinct = { text: this.context.definition.origin === 'CREATED' ? '' : 'DISTINCT' };
    return statement('read/neighbours', {}, { ...this.names(), distinct });
  }

  /** The part of a statement that gives `$keys`, and the keys of the neighbours of those that have few. */
  withNeighbours(): Statement {
    return statement('read/withNeighbours', { few: FEW_RELATIONSHIPS }, this.names());
  }

  /** The part of a statement that is true only if `vertex` has more than `mostEdges` edges in these layers, or in all. */
  isHub({ mostEdges, layers }: EdgeBound): Statement {
    const { types, typesPerEdge } = this.typesOf(layers);
    const parameters = {
      types,
      mostEdges: limitOf(mostEdges * typesPerEdge),
      integerKeys: this.context.definition.origin === 'LINKED',
    };
    return statement('read/isHub', parameters, this.names());
  }

  /** The edges between these vertices, each once. It may stop at `mostEdges` + 1. Throws where a key is not unique. */
  async readAmong(keys: readonly string[], { mostEdges, layers }: EdgeBound): Promise<NamedEdge[]> {
    const { runner, definition, monitor } = this.context;
    const { types, typesPerEdge } = this.typesOf(layers);
    const parameters = { keys: storedKeys(definition, keys), types, limit: limitOf(mostEdges * typesPerEdge + 1) };
    const edges = new Map<string, NamedEdge>();
    const query = statement('read/edgesAmong', parameters, this.names());
    let found: [key: unknown][] = [];
    await runner.stream<[unknown, string | null, unknown[]]>(query, ([stored, type, others]) => {
      monitor.spend(100 * (1 + others.length));
      if (type === null) {
        found = others.map((key) => [key]);
        return;
      }
      const from = keyIn(definition, stored);
      this.eachNeighbour([[type, others]], (to, layer) => {
        if (from === null || layers?.includes(layer) === false) return;
        const edge: NamedEdge = from < to ? [from, to, layer] : [to, from, layer];
        edges.set(JSON.stringify(edge), edge);
      });
    });
    await byKey(runner, definition, found);
    return [...edges.values()];
  }

  eachNeighbour(neighbours: Neighbours, visit: (neighbour: string, layer: string) => void): void {
    for (const [type, keys] of neighbours) {
      for (const layer of this.layersByType.get(type) ?? []) {
        for (const stored of keys) {
          const neighbour = keyIn(this.context.definition, stored);
          if (neighbour !== null) visit(neighbour, layer);
        }
      }
    }
  }

  async readEvidence(link: NamedLink, limit: number): Promise<Evidence[]> {
    const { from, to, layers } = link;
    const { runner, definition } = this.context;
    const wanted = new Set(layers);
    const layersOf = (type: string) => this.layersByType.get(type)?.filter((layer) => wanted.has(layer)) ?? [];
    const types = [...this.layersByType.keys()].filter((type) => layersOf(type).length > 0);
    if (types.length === 0) return [];
    const ends = { from: storedKeys(definition, [from]), to: storedKeys(definition, [to]) };
    const query = statement('read/evidence', { ...ends, types, limit: BigInt(limit) }, namesOf(definition));
    return (await runner.rows<RelationshipRow>(query))
      .flatMap((row) => layersOf(row[1]).map((layer) => evidenceOf(definition, link, layer, row)))
      .slice(0, limit);
  }

  private names(): Names {
    const { definition } = this.context;
    // A created graph's nodes have little else than its edges, and naming hundreds of types would only slow the planner.
    return { ...namesOf(definition), types: definition.origin === 'CREATED' ? [] : [...this.layersByType.keys()] };
  }

  /** With the most types that can make one and the same edge. */
  private typesOf(layers: EdgeBound['layers']) {
    const types = new Set<string>();
    const typeCounts = new Map<string, number>();
    for (const [type, names] of this.layersByType) {
      for (const name of names.filter((some) => layers?.includes(some) !== false)) {
        types.add(type);
        typeCounts.set(name, (typeCounts.get(name) ?? 0) + 1);
      }
    }
    return { types: [...types], typesPerEdge: [...typeCounts.values()].reduce((a, b) => Math.max(a, b), 1) };
  }
}

export function limitOf(count: number): bigint {
  return count === Infinity ? ALL : BigInt(Math.ceil(count));
}

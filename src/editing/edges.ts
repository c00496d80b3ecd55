import { badInput, FirmTrussError } from '../core/error.js';
import { keyFault, MAX_LAYERS, nameFault } from '../core/names.js';
import { type Definition, namesOf } from '../store/definition.js';
import type { Transaction } from '../store/neo4j/database.js';
import { statement } from '../store/neo4j/statement.js';
import { type Apply, type LinkEdit, pairOf } from './effect.js';

export interface EdgeInput {
  readonly from: string;
  readonly to: string;
  readonly layer: string;
}

type Link = [from: string, to: string, layers: string[]];
type LinkRow = [index: bigint, types: string[], labels: string[], verticesMade?: bigint];

export function addEdges(edges: readonly EdgeInput[]): Apply {
  const links = linksOf(edges);
  return async (transaction, old) => {
    const known = layerNames(old);
    const fresh = [...new Set(links.flatMap(([, , layers]) => layers))].filter((layer) => !known.has(layer));
    if (known.size + fresh.length > MAX_LAYERS)
      throw new FirmTrussError('LIMIT_EXCEEDED', `A graph can have at most ${MAX_LAYERS} layers.`);
    const definition = { ...old, layers: [...old.layers, ...fresh.map((name) => ({ name, types: [name] }))] };
    // Relationships of the user's own may be there already, and become edges with the layer.
    const adopted =
      fresh.length > 0
        ? await transaction.rows(statement('edit/anyOfTypes', {}, { ...namesOf(old), types: fresh }))
        : [];
    const keys = [...new Set(links.flatMap((link) => [link[0], link[1]]))];
    const rows = await transaction.rows<LinkRow>(statement('edit/addEdges', { keys, links }, namesOf(old)));
    const edits = linkEdits(transaction, known, links, rows, (before, given) => [...new Set([...before, ...given])]);
    return { ...edits, definition, verticesAdded: Number(rows[0]?.[3] ?? 0), unknown: adopted.length > 0 };
  };
}

/** An edge that is not there is already removed, whichever of its names is unknown. */
export function removeEdges(edges: readonly EdgeInput[]): Apply {
  const given = linksOf(edges);
  return async (transaction, definition) => {
    const known = layerNames(definition);
    const links = given.map(([from, to, layers]): Link => [from, to, layers.filter((layer) => known.has(layer))]);
    const rows = await transaction.rows<LinkRow>(statement('edit/removeEdges', { links }, namesOf(definition)));
    return {
      ...linkEdits(transaction, known, links, rows, (before, gone) => before.filter((layer) => !gone.includes(layer))),
      definition,
    };
  };
}

export function layerNames({ layers }: Definition): Set<string> {
  return new Set(layers.map((layer) => layer.name));
}

/** Checks the edges, and groups them by pair, without loops and repeats. */
function linksOf(edges: readonly EdgeInput[]): Link[] {
  const links = new Map<string, Link>();
  edges.forEach(({ from, to, layer }, i) => {
    const faults = { from: keyFault(from), to: keyFault(to), layer: nameFault('A layer name', layer) };
    for (const [field, fault] of Object.entries(faults)) if (fault) throw badInput(fault, ['edges', String(i), field]);
    if (from === to) return;
    const link = links.get(pairOf(from, to));
    if (!link) links.set(pairOf(from, to), [from, to, [layer]]);
    else if (!link[2].includes(layer)) link[2].push(layer);
  });
  return [...links.values()];
}

function linkEdits(
  transaction: Transaction,
  known: ReadonlySet<string>,
  links: readonly Link[],
  rows: readonly LinkRow[],
  apply: (before: string[], given: string[]) => string[],
): { links: LinkEdit[]; changed: number } {
  const edits: LinkEdit[] = [];
  let changed = 0;
  for (const [index, types, labels] of rows) {
    const [from, to, given] = links[Number(index)];
    const before = [...new Set(types)].filter((type) => known.has(type));
    const after = apply(before, given);
    if (after.length === before.length) continue;
    changed += Math.abs(after.length - before.length);
    edits.push({ from, to, before, after });
    transaction.touch(labels, given);
  }
  return { links: edits, changed };
}

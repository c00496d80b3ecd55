import { badInput, quote } from '../../core/error.js';
import { keyFault } from '../../core/names.js';
import { KeyTable } from '../../graph/keyTable.js';
import { unusualKeys } from './lookAlikes.js';

/** A whole number as R, pandas and numpy write a floating-point one: `1e+05`, `1.0`, `1.000e+00`. */
const FLOAT = /^-?(0|[1-9]\d*)(\.0+|(\.\d+)?[eE]\+\d\d)$/;

/** The vertices, under what the files call them while they are read, and under their keys in the end. */
export class VertexKeys {
  readonly table = new KeyTable();
  /** Vertex → the key that it gets in the end, in place of the number that the files call it by. */
  private readonly labels = new Map<number, string>();
  /** Vertex → the key that it gets if the files' ids turn out to disagree. */
  private readonly fullKeys = new Map<number, string>();
  /** The reverse of both. */
  private readonly byOtherKey = new Map<string, number>();
  private idsDisagree = false;

  /** The vertex with a key, old or new, or -1. */
  find(key: string): number {
    const known = this.table.find(key);
    return known >= 0 ? known : (this.byOtherKey.get(key) ?? -1);
  }

  /** `find`, but a vertex is made if need be. */
  add(key: string): number {
    const known = this.find(key);
    return known >= 0 ? known : this.table.add(key);
  }

  /** Gives the vertex that the edges call `id` the key `label` in the end, unless they use the label already. */
  relabel(id: string, label: string): number {
    const { table } = this;
    const vertex = table.add(table.find(id) < 0 && table.find(label) >= 0 && !/^\d+$/.test(label) ? label : id);
    this.labels.set(vertex, label);
    this.byOtherKey.set(label, vertex);
    return vertex;
  }

  /**
   * The vertex with an id that holds only within one file or ID space, as igraph's `n0` does. `fullKey` tells it from
   * all others. Such ids stay the keys, unless one stands for two vertices, a vertex has two, or `useFullKey` is set.
   */
  addLocal(id: string, fullKey: string, useFullKey = false): number {
    const { table, fullKeys } = this;
    let vertex = this.byOtherKey.get(fullKey);
    if (vertex === undefined) {
      vertex = table.add(id);
      for (let key = fullKey; fullKeys.has(vertex); key += ' ') vertex = table.add(key);
      fullKeys.set(vertex, fullKey);
      this.byOtherKey.set(fullKey, vertex);
    }
    this.idsDisagree ||= useFullKey || table.find(id) !== vertex;
    return vertex;
  }

  /** neo4j-admin and KONECT let two kinds of vertex use the same ids. */
  addInSpace(id: string, space: string | undefined, useFullKey = false): number {
    const fullKey = `${space}:${id}`;
    return space === undefined || keyFault(fullKey) ? this.table.add(id) : this.addLocal(id, fullKey, useFullKey);
  }

  /** The final keys. `renumbered` is vertex → final vertex, and is there only where some turned out to be one. */
  finish(
    mayJoinNumbers: (u: number, v: number) => boolean,
    notes: string[],
  ): { keys: KeyTable; renumbered?: Int32Array } {
    const { table, labels, fullKeys } = this;
    const usedElsewhere = (key: string) => table.find(key) >= 0 && !fullKeys.has(table.find(key));
    const full = this.idsDisagree || [...fullKeys.values()].some(usedElsewhere);
    const [example] = fullKeys;
    if (full)
      notes.push(`Vertices are keyed as ${quote(example[1])} is, not by ids such as ${quote(table.key(example[0]))}.`);
    const changed = new Map([...this.wholeNumbers(mayJoinNumbers, notes), ...(full ? fullKeys : []), ...labels]);
    if (changed.size === 0) return { keys: table };
    const keys = new KeyTable();
    const renumbered = new Int32Array(table.size);
    const labelled = new Set(labels.values());
    for (let vertex = 0; vertex < table.size; vertex++) {
      const key = changed.get(vertex) ?? table.key(vertex);
      if (labelled.has(key) && keys.find(key) >= 0)
        throw badInput(`Two vertices would have the key ${quote(key)}. See --key-column.`);
      renumbered[vertex] = keys.add(key);
    }
    return keys.size < table.size ? { keys, renumbered } : { keys };
  }

  /** Vertex → its plain spelling, where all keys are whole numbers, but not all are spelt `1` or all `1.0`. */
  private wholeNumbers(mayJoin: (u: number, v: number) => boolean, notes: string[]): Map<number, string> {
    const { table } = this;
    const plain = new Map<number, string>();
    for (const vertex of unusualKeys(table)) {
      const key = table.key(vertex);
      if (!FLOAT.test(key) || !Number.isSafeInteger(Number(key)) || !mayJoin(vertex, table.find(`${Number(key)}`)))
        return new Map();
      plain.set(vertex, `${Number(key)}`);
    }
    if (plain.size === 0) return plain;
    const keys = [...table];
    if (keys.every((key) => key.endsWith('.0')) || keys.some((key, v) => !plain.has(v) && !/^-?\d+$/.test(key)))
      return new Map();
    const [[vertex, key]] = plain;
    notes.push(
      `The keys are whole numbers, so ${quote(keys[vertex])} is ${quote(key)}. --verbatim keeps them as written.`,
    );
    return plain;
  }
}

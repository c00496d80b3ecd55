// How statements find a graph's vertices and name them. A graph may have several kinds, each with a label and a key
// property. A node is of the first kind whose label and key it has, and after the first kind, keys are `LABEL:key`.
import { type Fragment, joined, statement } from '../neo4j/statement.js';

export interface Keyed {
  readonly label: string;
  readonly keyProperty: string;
}

/** Each function takes the name of a node's variable. */
export type VertexParts = {
  /** What follows the colon in a node's pattern. */
  readonly label: string | Fragment;
  /** Clauses that bind the node to each vertex with one of the `storedKeys`. They end in a `WHERE`. */
  lookUp(node: string, keys: string): Fragment;
  /** Text or an integer, unless the node has no key. */
  keyOf(node: string): Fragment;
  /** The place of its kind in the list. */
  kindOf(node: string): Fragment;
  /** The values for a `VertexFilter`, whose `tested` is the parameter of that name. */
  testedOf(node: string): Fragment;
};

/** What the keys of each kind start with. */
export function keyPrefixes(kinds: readonly Keyed[]): string[] {
  return kinds.map(({ label }, kind) => (kind === 0 ? '' : `${label}:`));
}

export function vertexParts(kinds: readonly Keyed[]): VertexParts {
  const part = (name: string, node: string, kind: number, more: Record<string, Fragment> = {}) => {
    const { label, keyProperty: key } = kinds[kind];
    return statement(`kinds/${name}`, {}, { node, label, key, kind: { text: `${kind}` }, ...more });
  };
  const ownKey = (node: string) => statement('linked/property', {}, { element: node, name: kinds[0].keyProperty });
  if (kinds.length === 1) {
    return {
      label: kinds[0].label,
      lookUp: (node, keys) => part('lookUp', node, 0, { keys: { text: keys } }),
      keyOf: ownKey,
      kindOf: () => ({ text: '0' }),
      testedOf: (node) => part('tested', node, 0),
    };
  }

  const parameters = { keyPrefixes: keyPrefixes(kinds) };
  const each = (make: (kind: number) => Fragment, separator: string) => joined([...kinds.keys()].map(make), separator);
  const byKind = (node: string, value: (kind: number) => Fragment) => {
    const whens = each((kind) => part('when', node, kind, { value: value(kind) }), ' ');
    return statement('kinds/firstKind', parameters, { whens });
  };
  const keyOf = (node: string) => byKind(node, (kind) => (kind === 0 ? ownKey(node) : part('prefixedKey', node, kind)));
  const kindOf = (node: string) => byKind(node, (kind) => ({ text: `${kind}` }));
  return {
    label: each((kind) => part('label', '', kind), '|'),
    lookUp(node, text) {
      const keys = { text };
      const lookUps = each((kind) => {
        const lookUp = part('lookUp', node, kind, { keys: kind === 0 ? keys : part('ownKeys', node, kind, { keys }) });
        return part('returning', node, kind, { lookUp });
      }, ' UNION ');
      return statement('kinds/lookUpAny', parameters, { lookUps, key: keyOf(node), keys });
    },
    keyOf,
    kindOf,
    testedOf: (node) => part('testedWithKind', node, 0, { kind: kindOf(node) }),
  };
}

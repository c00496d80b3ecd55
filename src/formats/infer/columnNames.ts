// What people and their tools call the columns of edge and vertex tables. Earlier in a list is preferred.
import { arePeriods, type Rows } from './behaviour.js';
import { NUMERAL } from './sampleRows.js';

const ENDS = [
  ['source', 'target'],
  ['src', 'dst'],
  ['src', 'dest'],
  ['src', 'tgt'],
  ['src', 'trg'],
  ['src', 'target'],
  ['source', 'destination'],
  ['source', 'dest'],
  ['origin', 'destination'],
  ['from', 'to'],
  ['start', 'end'],
  ['sender', 'receiver'],
  ['sender', 'recipient'],
  ['ego', 'alter'],
  ['subject', 'object'],
  ['head', 'tail'],
  ['pre', 'post'],
  ['origin', 'dest'],
  ['caller', 'callee'],
  ['follower', 'followee'],
  ['citing', 'cited'],
  ['u', 'v'],
  ['i', 'j'],
  ['a', 'b'],
  ['1', '2'],
];
/** What may stand beside a word of `ENDS` and leave no doubt that the column holds vertices. */
const VERTEX_STEMS = ['', 'id', 'key', 'nodeid', 'node', 'vertexid', 'vertex', 'actor', 'userid', 'user', 'person'];
const LAYERS = [
  ...['layer', 'layername', 'layerlabel', 'layerid', 'interaction', 'sharedinteraction', 'interactiontype'],
  ...['relation', 'relationship', 'relationtype', 'relationshiptype', 'reltype', 'rel', 'predicate', 'edgetype'],
  ...[
    'kind',
    'type',
    'etype',
    'labele',
    'edgekind',
    'linktype',
    'tietype',
    'interactiontypes',
    'experimentalsystem',
    'var3',
    'l1',
  ],
];
const AMOUNTS = [
  'value',
  'combinedscore',
  'score',
  'strength',
  'freq',
  'frequency',
  'count',
  'n',
  'tie',
  'edge',
  'link',
];
const KEYS = ['id', 'key', 'nodeid', 'vertexid', 'actorid', 'node', 'vertex', 'actor', 'name', 'sharedname', 'label'];
const NAMES = ['name', 'nodelabel', 'nodename', 'displayname', 'fullname', 'label'];

/** A header cell of `neo4j-admin import`, such as `born:int`, `:TYPE` or `id:ID(Person){label:Person}`. */
const TYPED =
  /^([^:]*):(ID|START_ID|END_ID|TYPE|LABEL|IGNORE|int|long|short|byte|float|double|boolean|char|string|point|duration|(?:local)?(?:date|time|datetime))(\[\])?(?:\(([^()]*)\))?(?:\{[^{}]*\})?$/i;

export interface Heading {
  readonly name: string;
  /** In lower case, with `[]` for a list. */
  readonly type?: string;
  readonly idSpace?: string;
}

export function headingOf(cell: string): Heading {
  const match = TYPED.exec(cell);
  if (!match) return { name: cell };
  return { name: match[1], type: match[2].toLowerCase() + (match[3] ?? ''), idSpace: match[4] };
}

function words(cell: string): string[] {
  const spaced = headingOf(cell).name.replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=\d)/gu, ' ');
  return spaced.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** Without case, blanks or punctuation. */
export function plainName(cell: string): string {
  return words(cell).join('');
}

/** The column that a flag names: exactly, or else whatever the case and punctuation. -1 where there is none. */
export function columnNamed(header: readonly string[], name: string): number {
  const exact = header.indexOf(name);
  return exact >= 0 || plainName(name) === '' ? exact : header.map(plainName).indexOf(plainName(name));
}

function firstOf(header: readonly string[], names: readonly string[], allowed = (_: number) => true): number {
  const plain = header.map((cell, column) =>
    names.includes(plainName(cell)) && allowed(column) ? plainName(cell) : '',
  );
  return names.map((name) => plain.indexOf(name)).find((column) => column >= 0) ?? -1;
}

export function typedColumn(header: readonly string[], type: string): number {
  return header.findIndex((cell) => headingOf(cell).type === type);
}

export interface Pair {
  readonly source: number;
  readonly target: number;
  /** What both names share: `layer` for `from_layer` and `to_layer`. */
  readonly stem: string;
  /** Whether a row of data could hardly hold these two names. */
  readonly sure: boolean;
}

/** Columns whose names differ as `source` and `target` do, at the start or the end. */
export function pairsOf(header: readonly string[]): Pair[] {
  const plain = header.map((cell) => (NUMERAL.test(cell) ? '' : plainName(cell)));
  const split = header.map(words);
  const stemsBy = (word: string) => {
    const stems = new Map<string, number>();
    plain.forEach((name, column) => {
      // Capitals alone leave no sign of where a word ends, so a familiar stem is enough.
      const known = (stem: string) => VERTEX_STEMS.includes(stem) || stem === 'layer' || stem === 'name';
      const [after, before] = [name.slice(word.length), name.slice(0, -word.length)];
      const first = name.startsWith(word) && (split[column][0] === word || known(after));
      const last = name.endsWith(word) && (split[column].at(-1) === word || known(before));
      const stem = first ? after : last ? before : undefined;
      if (stem !== undefined && !stems.has(stem)) stems.set(stem, column);
    });
    return stems;
  };
  const named = ENDS.flatMap(([one, other]) => {
    const targets = stemsBy(other);
    return [...stemsBy(one)].flatMap(([stem, source]) => {
      const target = targets.get(stem);
      // Bare `a,b` and `1,2` are what small examples hold as data.
      if (target === undefined || (stem === '' && (one === 'a' || one === '1'))) return [];
      // `club1,club2,club3` is a series. So is `V1,V2,V3`, as R calls the columns of any table; but not its melted array.
      if (one === '1' && plain.includes(`${stem}3`) && stem !== 'var') return [];
      return [{ source, target, stem, sure: one === 'source' || one === 'src' }];
    });
  });
  return [...named, ...cypherPair(header)];
}

/** What Cypher calls the columns of `RETURN a.login, b.login` or `RETURN id(a), id(b)`. */
function cypherPair(header: readonly string[]): Pair[] {
  const firsts = new Map<string, number>();
  for (const [target, cell] of header.entries()) {
    const stem = /^[a-z]\d?\.(\w+)$|^(id|elementId)\(\w+\)$/.exec(cell)?.slice(1).join('');
    const source = stem === undefined ? undefined : firsts.get(stem);
    if (stem !== undefined && source !== undefined) return [{ source, target, stem, sure: false }];
    if (stem !== undefined) firsts.set(stem, target);
  }
  return [];
}

/** The two columns with an edge's vertices. With `rows`, not a `from` and `to` that hold dates. */
export function endColumns(header: readonly string[], rows: Rows = []): Pair | undefined {
  const [source, target] = [typedColumn(header, 'start_id'), typedColumn(header, 'end_id')];
  if (source >= 0 && target >= 0) return { source, target, stem: '', sure: true };
  const pairs = pairsOf(header).filter(
    ({ source, target, stem, sure }) => !stem.startsWith('layer') && (sure || !arePeriods(rows, source, target)),
  );
  // Beside a key, `start,end` and `x1,x2` describe a vertex.
  const keyed = keyColumn(header) >= 0;
  const familiar = pairs.filter(({ stem }) => VERTEX_STEMS.includes(stem));
  if (keyed)
    return familiar.find((pair) => pair.stem !== '' || !/^(start|u|i|origin)$/.test(plainName(header[pair.source])));
  return familiar[0] ?? pairs[0];
}

/** Whether the names of the ends could as well be those of two features of a vertex: `score1,score2`. */
export function hasVagueEnds(header: readonly string[]): boolean {
  const ends = endColumns(header);
  return ends !== undefined && ends.source > 0 && !VERTEX_STEMS.includes(ends.stem);
}

/** Gephi's `Type` holds these. */
export function isDirection(text: string): boolean {
  return /^(directed|undirected|mixed|mutual)$/i.test(text);
}

export function layerColumn(header: readonly string[], allowed?: (column: number) => boolean): number {
  const typed = typedColumn(header, 'type');
  const cypher = header.findIndex((cell) => /^type\(\w+\)$/.test(cell));
  return (
    [typed, cypher].find((column) => column >= 0 && (allowed?.(column) ?? true)) ?? firstOf(header, LAYERS, allowed)
  );
}

export function weightColumn(header: readonly string[]): number {
  return firstOf(header, ['weight', 'weights', 'edgeweight', 'w']);
}

/** What may be a weight, though it is not called so. */
export function amountColumn(header: readonly string[], allowed?: (column: number) => boolean): number {
  return firstOf(header, AMOUNTS, allowed);
}

export function keyColumn(header: readonly string[]): number {
  const typed = typedColumn(header, 'id');
  return typed >= 0 ? typed : firstOf(header, KEYS);
}

export function nameColumn(header: readonly string[], key: number): number {
  return firstOf(header, NAMES, (column) => column !== key);
}

/** Cytoscape's edge table has no source or target, only names such as `a (pp) b`. */
export function cytoscapeEdgeColumn(header: readonly string[]): number {
  return firstOf(header, ['interaction', 'sharedinteraction']) < 0 ? -1 : firstOf(header, ['sharedname', 'name']);
}

export function isLayerTable(header: readonly string[]): boolean {
  return plainName(header[0]) === 'layerid' && /^layer(label|name)$/.test(plainName(header[1] ?? ''));
}

/** Row numbers from pandas and R, and what Gephi, Cytoscape and Neo4j keep for themselves. */
export function isBookkeeping(cell: string): boolean {
  return (
    /^(|Unnamed: \d+|SUID|selected|shared[ _]name|timeset|id_original)$/i.test(cell) ||
    headingOf(cell).type === 'ignore'
  );
}

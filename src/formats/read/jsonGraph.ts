import { type DatasetBuilder, DIRECTIONS } from '../build/datasetBuilder.js';
import { Elements, type NodeField } from '../build/elements.js';
import type { ValueType } from '../build/vertexColumn.js';
import { columnNamed, endColumns, keyColumn } from '../infer/columnNames.js';

import { MAX_COLUMNS } from '../limits.js';

type Fields = Record<string, unknown>;

const TYPES: Record<string, ValueType> = { number: 'number', boolean: 'boolean', object: 'json' };
const EDGE_LISTS = ['edges', 'links', 'rels', 'relationships'];
const WRAPPERS = ['elements', 'graph', 'graphs', 'segments'];
/** What d3 and sigma keep on a node that they have drawn. */
const DRAWING = ['x', 'y', 'vx', 'vy', 'fx', 'fy', 'index', 'size', 'color'];
const DEEPEST = 6;
const MOST_SHAPES = 1000;

/**
 * Finds nodes and edges in JSON: the node-link forms of networkx, d3, graphology and JGF, Cytoscape's elements,
 * the exports of APOC and Neo4j Browser, and records or columns as pandas writes them.
 */
export class JsonGraph {
  /** Whether it has edges, or at least a list for them. */
  hasEdges = false;
  private readonly elements: Elements;
  private readonly counts = { node: 0, edge: 0 };
  private line: number | undefined;
  /** Where a document holds several graphs or lists of edges, the name of the one being read. */
  private layer: string | undefined;
  /** A record's field names → the two that are its ends. */
  private readonly shapes = new Map<string, string[] | undefined>();

  constructor(private readonly builder: DatasetBuilder) {
    this.elements = new Elements(builder);
  }

  add(json: unknown, line?: number): void {
    this.line = line;
    this.search(json, 0);
  }

  finish(): void {
    this.elements.finish();
  }

  private search(value: unknown, depth: number): void {
    if (typeof value !== 'object' || value === null || depth > DEEPEST) return;
    const own = objectOf(value);
    const list = EDGE_LISTS.find((name) => isObject(own[name]));
    const wrapper = WRAPPERS.find((name) => isObject(own[name]));
    const within = (values: unknown[]) => {
      for (const item of values) this.search(item, depth + 1);
    };
    const withinLayers = (entries: [string, unknown][]) => {
      for (const [name, item] of entries) {
        if (entries.length > 1 && this.line === undefined) this.layer = name;
        this.search(item, depth + 1);
      }
    };
    if (Array.isArray(value) && EDGE_LISTS.some((name) => isObject(objectOf(value[0])[name])))
      withinLayers(
        value.map((graph, i) => [
          nameOf(objectOf(graph)) || nameOf(objectOf(objectOf(graph).graph)) || idOf(graph) || `${i + 1}`,
          graph,
        ]),
      );
    else if (Array.isArray(value)) within(value);
    else if (isObject(own.relationship)) within(Object.values(own));
    else if (list) this.nodeLink(own, itemsOf(own[list]));
    else if (Array.isArray(own.adjacency)) this.nodeLink(own, adjacencyEdges(own));
    else if (wrapper) within([own[wrapper]]);
    else {
      const fields = flattened(own);
      const ends = own.group === 'nodes' ? undefined : this.endsOf(fields, own.group === 'edges');
      const isTable = ends?.every((end) => isObject(fields[end]) && idOf(fields[end]) === '');
      if (isTable || Array.isArray(own.columns)) within(recordsOf(own));
      else if (ends || own.group === 'edges') this.edge(fields, ends);
      else if (
        idOf(fields) ||
        (depth < 2 && !Object.values(own).some(isObject) && (depth > 0 || this.line) && nameOf(fields))
      )
        this.node(idOf(fields) || nameOf(fields), fields, depth > 1 || (depth > 0 && this.line !== undefined));
      else if (depth > 1) within(Object.values(own));
      else withinLayers(Object.entries(own).filter(([, item]) => isObject(item)));
    }
  }

  /** An edge may call a node by its id, by its position or by its name. */
  private nodeLink(graph: Fields, edgeItems: unknown[]): void {
    this.hasEdges = true;
    const list = graph.nodes ?? graph.vertices;
    const nodes = Object.entries(isObject(list) ? (list as object) : []).map(([key, item]) => {
      const fields = isObject(item) ? flattened(objectOf(item)) : { id: item };
      return Array.isArray(list) ? fields : { id: key, ...fields };
    });
    const names = nodes.map(nameOf);
    const byName = new Set(names).size === nodes.length && !names.includes('');
    const ids = nodes.map((node, i) => idOf(node) || (byName ? names[i] : `${i}`));
    const edges = edgeItems.map((item) => flattened(Array.isArray(item) ? tupleEdge(item) : objectOf(item)));
    const ends = edges.map((edge) => this.endsOf(edge, true));
    const used = edges.flatMap((edge, i) => ends[i]?.map((end) => idOf(edge[end])) ?? []);
    const positions = ids.map((_, i) => `${i}`);
    const calledBy = (nodes.some(idOf) ? [ids, positions, names] : [positions, names])
      .map((calls) => new Map(calls.map((call, i) => [call, ids[i]])))
      .find((calls) => used.every((call) => calls.has(call)));
    if (nodes.some((node) => 'vx' in node) || (graph.options && graph.attributes))
      this.elements.style.drawing = DRAWING;
    for (const [i, node] of nodes.entries()) this.node(ids[i], node, 'labels' in node && this.counts.edge > 0);
    for (const [i, edge] of edges.entries()) this.edge(edge, ends[i], calledBy);
    if (graph.directed === true) this.builder.drop(DIRECTIONS, edges.length);
  }

  /** `mayRepeat` is for the nodes in a query's rows. */
  private node(id: string, fields: Fields, mayRepeat: boolean): void {
    if (mayRepeat && this.elements.ids.find(id) >= 0) return;
    const idField = idFieldOf(fields);
    const values = Object.entries(fields).flatMap(([name, value]): NodeField[] =>
      value === null || name === idField ? [] : [[name, this.textOf(value), TYPES[typeof value] ?? 'text']],
    );
    this.elements.node(id, values, this.placeOf('node'));
  }

  private edge(fields: Fields, ends = ['source', 'target'], calledBy?: Map<string, string>): void {
    this.hasEdges = true;
    const [from, to] = ends.map((end) => {
      const id = idOf(fields[end]);
      if (objectOf(fields[end]).properties) this.node(id, flattened(objectOf(fields[end])), true);
      return calledBy?.get(id) ?? id;
    });
    const values = Object.entries(fields).filter(
      ([name, value]) => value !== null && name !== 'id' && !ends.includes(name),
    );
    this.elements.edge(
      from,
      to,
      new Map(values.map(([name, value]) => [name, this.textOf(value)])),
      this.placeOf('edge'),
      this.layer,
    );
  }

  private endsOf(fields: Fields, isEdge: boolean): string[] | undefined {
    const all = Object.keys(fields);
    const signature = `${isEdge} ${all}`;
    if (this.shapes.has(signature) || all.length > MAX_COLUMNS) return this.shapes.get(signature);
    if (this.shapes.size === MOST_SHAPES) this.shapes.clear();
    const { sourceColumn, targetColumn } = this.builder.options;
    // Beside an id, `start` and `end` would describe a node.
    const names = isEdge || ':TYPE' in fields ? all.filter((name) => keyColumn([name]) < 0) : all;
    const pair =
      endColumns(names, [names.map((name) => idOf(fields[name]))]) ?? (isEdge ? endColumns(names) : undefined);
    const ends = [
      sourceColumn ? all[columnNamed(all, sourceColumn)] : names[pair?.source ?? -1],
      targetColumn ? all[columnNamed(all, targetColumn)] : names[pair?.target ?? -1],
    ];
    return this.shapes.set(signature, ends.every(Boolean) ? ends : undefined).get(signature);
  }

  private placeOf(kind: 'node' | 'edge'): number | string {
    this.counts[kind]++;
    return this.line ?? `${kind} ${this.counts[kind]}`;
  }

  private textOf(value: unknown): string {
    try {
      return typeof value === 'object' ? JSON.stringify(value) : String(value);
    } catch {
      throw this.builder.failure('A value is nested too deeply.');
    }
  }
}

function isObject(value: unknown): boolean {
  return typeof value === 'object' && value !== null;
}

function objectOf(value: unknown): Fields {
  return isObject(value) && !Array.isArray(value) ? (value as Fields) : {};
}

function itemsOf(list: unknown): unknown[] {
  return Object.values(list as object);
}

/** An element's own fields, together with those that its format keeps one level down. */
function flattened(element: Fields): Fields {
  const { data, attributes, properties, metadata, ...own } = element;
  if ('id' in objectOf(data) || 'source' in objectOf(data)) return objectOf(data);
  const nested = [data, attributes, properties, metadata].find((value) => objectOf(value) === value);
  const fields = nested ? own : { ...element };
  // Neo4j's exports: APOC has a relationship's type as `label`, and Neo4j Browser as `type`.
  const type =
    own.type === 'relationship'
      ? own.label
      : properties && ('start' in own || 'startNode' in own)
        ? own.type
        : undefined;
  if (type !== undefined) fields[':TYPE'] = type;
  if (type !== undefined || /^(node|edge)$/.test(typeof own.type === 'string' ? own.type : '')) delete fields.type;
  if (own.type === 'relationship') delete fields.label;
  if ('identity' in own)
    for (const name of ['elementId', 'startNodeElementId', 'endNodeElementId']) delete fields[name];
  const inner = Object.entries(objectOf(nested)).map(([name, value]) => [
    name in fields || name === 'id' ? `${name}_` : name,
    value,
  ]);
  return { ...fields, ...Object.fromEntries(inner) };
}

function idFieldOf(fields: Fields): string | undefined {
  return ['id', 'Id', 'ID', 'key', 'identity', '_id'].find((name) => name in fields);
}

/** Of a node, or of what stands for one at an edge's end. '' where there is none. */
function idOf(value: unknown): string {
  const id = isObject(value) ? objectOf(value)[idFieldOf(objectOf(value)) ?? ''] : value;
  // networkx writes a tuple as a list.
  if (Array.isArray(id) && !id.some(isObject)) return id.join();
  return typeof id === 'string' || typeof id === 'number' ? String(id) : '';
}

function nameOf({ name, label }: Fields): string {
  return idOf(name ?? label);
}

/** `[a, b]`, with attributes, a layer or a weight after them. */
function tupleEdge([source, target, third]: unknown[]): Fields {
  const more =
    typeof third === 'string' ? { layer: third } : typeof third === 'number' ? { value: third } : objectOf(third);
  return { ...more, source, target };
}

/** networkx's `adjacency_data`. */
function adjacencyEdges({ nodes, adjacency }: Fields): Fields[] {
  return itemsOf(adjacency).flatMap((row, i) =>
    (Array.isArray(row) ? row : []).map((item) => {
      const { id, ...rest } = objectOf(item);
      return { ...rest, source: idOf(Array.isArray(nodes) ? nodes[i] : i), target: id };
    }),
  );
}

/** A table as pandas writes it: column → row → value, or `columns` and `data`. */
function recordsOf(table: Fields): Fields[] {
  const { columns, data } = table;
  if (Array.isArray(columns)) {
    const rows = Array.isArray(data) ? data.filter(Array.isArray) : [];
    return rows.map((row) => Object.fromEntries(row.map((value, i) => [idOf(columns[i]), value])));
  }
  const records = new Map<string, Fields>();
  for (const [name, column] of Object.entries(table)) {
    for (const [row, value] of isObject(column) ? Object.entries(column as object) : [])
      records.set(row, Object.assign(records.get(row) ?? Object.create(null), { [name]: value }));
  }
  return [...records.values()];
}

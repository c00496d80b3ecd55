// What the extension is to watch for a graph, and what each of its marks then means. extension/ has the other half.
import { type Definition, indexProperties, type LayerDefinition } from '../definition.js';
import { isDirect, sidesOf, wayOf } from '../layers/way.js';

/** A place on one side of a layer whose ways have two hops or more. Place 0 is the shared node. */
export interface Place {
  readonly layer: LayerDefinition;
  /** Its number among `sidesOf` the layer. */
  readonly side: number;
  readonly place: number;
}

/** Where a marked node may stand. */
export interface Meaning {
  /** Whether it may be a vertex whose own edges have changed. */
  readonly vertex: boolean;
  /** Whether it is an end of a relationship that is an edge by itself, whose other end is marked too. */
  readonly edgeEnd: boolean;
  /** The places from which the changed part of a way leads on to its vertex, and those from which to its shared node. */
  readonly outward: readonly Place[];
  readonly inward: readonly Place[];
}

export interface Rules {
  /** As Rules.java reads them. */
  readonly sent: Readonly<Record<string, unknown>>;
  /** Equal for equal rules. */
  readonly text: string;
  /** By mark. */
  readonly meanings: readonly Meaning[];
}

interface RelationshipRule {
  readonly types: string[];
  readonly from: readonly string[];
  readonly to: readonly string[];
  readonly properties: readonly string[];
}

/** A field that is not listed here may make a graph read something that is not watched. Such a graph has no feed. */
const KNOWN = {
  graph: `id name origin label readableLabel keyProperty nameProperty nameProperties where layers attributeProperties
    shownProperties indexStorage follow`.split(/\s+/),
  layer: 'name types path through maxShared minShared overlap splitBy splitEvery dateFormat where'.split(' '),
};
const NOTHING: Meaning = { vertex: false, edgeEnd: false, outward: [], inward: [] };
const made = new WeakMap<Definition, Rules | null>();

/** Null where the graph cannot be watched. */
export function rulesOf(definition: Definition): Rules | null {
  if (!made.has(definition)) made.set(definition, isKnown(definition) ? makeRules(definition) : null);
  return made.get(definition) as Rules | null;
}

function isKnown(definition: Definition): boolean {
  const hasOnly = (fields: object, known: string[]) =>
    Object.entries(fields).every(([name, value]) => value === undefined || known.includes(name));
  return hasOnly(definition, KNOWN.graph) && definition.layers.every((layer) => hasOnly(layer, KNOWN.layer));
}

function makeRules(definition: Definition): Rules {
  const { label, keyProperty, where = [], layers, indexStorage } = definition;
  const nodes = new Map<string, { properties: Set<string>; places: Place[] }>();
  const nodesOf = (name: string) => {
    if (!nodes.has(name)) nodes.set(name, { properties: new Set(), places: [] });
    return nodes.get(name) as { properties: Set<string>; places: Place[] };
  };
  for (const property of [keyProperty, ...where.map((condition) => condition.property)])
    nodesOf(label).properties.add(property);
  /** By the properties that they test, so that hundreds of plain layers are one rule. */
  const direct = new Map<string, RelationshipRule>();
  const hops: { rule: RelationshipRule; inner: Place }[] = [];

  for (const layer of layers) {
    const way = wayOf(label, layer);
    for (const { on, property } of layer.where ?? [])
      if (on !== undefined && way.labels.includes(on)) nodesOf(on).properties.add(property);
    if (isDirect(layer)) {
      const properties = [...testedOn(layer, way.types[0]), ...listed(layer.splitBy)];
      const rule = direct.get(JSON.stringify(properties)) ?? { types: [], from: [label], to: [label], properties };
      for (const type of way.types[0]) rule.types.push(type);
      direct.set(JSON.stringify(properties), rule);
      continue;
    }
    for (const [side, shape] of sidesOf(label, layer).entries()) {
      for (const [place, name] of shape.labels.entries()) {
        if (name === undefined) continue;
        nodesOf(name).places.push({ layer, side, place });
        if (place === 0 && layer.splitBy !== undefined) nodesOf(name).properties.add(layer.splitBy);
      }
      for (const [place, types] of shape.types.entries()) {
        const period = place === 0 && layer.overlap ? [layer.overlap.start, layer.overlap.end] : [];
        const ends = { from: listed(shape.labels[place]), to: listed(shape.labels[place + 1]) };
        const rule = { types: [...types], ...ends, properties: [...testedOn(layer, types), ...period] };
        hops.push({ rule, inner: { layer, side, place } });
      }
    }
  }

  const sent = {
    keys: [{ label, property: keyProperty }],
    packs: indexStorage === 'NODES' ? Object.values(indexProperties(definition)) : [],
    nodes: Array.from(nodes, ([name, { properties }]) => ({ label: name, properties: [...properties] })),
    relationships: [...direct.values(), ...hops.map(({ rule }) => rule)],
  };
  const edgeEnd = { ...NOTHING, vertex: true, edgeEnd: true };
  const meanings = [
    ...Array.from(nodes, ([name, { places }]) => ({
      ...NOTHING,
      vertex: name === label,
      outward: places,
      inward: places,
    })),
    ...[...direct.values()].flatMap(() => [edgeEnd, edgeEnd]),
    ...hops.flatMap(({ inner }) => [
      { ...NOTHING, inward: [inner] },
      { ...NOTHING, outward: [{ ...inner, place: inner.place + 1 }] },
    ]),
  ];
  return { sent, text: JSON.stringify(sent), meanings };
}

/** The properties that the layer's conditions test on relationships of these types. */
function testedOn({ where = [] }: LayerDefinition, types: readonly string[]): string[] {
  return where.filter(({ on }) => on === undefined || types.includes(on)).map(({ property }) => property);
}

function listed(name: string | undefined): string[] {
  return name === undefined ? [] : [name];
}

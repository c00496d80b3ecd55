// What the extension is to watch for a graph, and what each of its marks then means. extension/ has the other half.
import { type Definition, indexProperties, kindsOf, type LayerDefinition } from '../definition.js';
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
  graph: `id name origin label readableLabel keyProperty nameProperty nameProperties where also layers
    attributeProperties shownProperties indexStorage follow`.split(/\s+/),
  layer: `name types path through maxShared minShared minCount minSum overlap splitBy splitEvery dateFormat
    where`.split(/\s+/),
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
  const kinds = kindsOf(definition);
  const labels = kinds.map(({ label }) => label);
  /** By label. */
  const nodes = new Map<string, { properties: Set<string>; places: Place[] }>();
  const watchNodes = (label: string, properties: readonly string[], ...places: Place[]) => {
    const rule = nodes.get(label) ?? { properties: new Set(), places: [] };
    nodes.set(label, rule);
    for (const property of properties) rule.properties.add(property);
    rule.places.push(...places);
  };
  for (const { label, keyProperty, where } of kinds) watchNodes(label, [keyProperty, ...where.map(propertyOf)]);
  /** By the properties that they read, so that hundreds of plain layers are one rule. */
  const direct = new Map<string, RelationshipRule>();
  const hops: { rule: RelationshipRule; inner: Place }[] = [];

  for (const layer of definition.layers) {
    const way = wayOf(definition, layer);
    for (const label of way.labels.flat()) watchNodes(label, readOnNodes(layer, label));
    if (isDirect(layer)) {
      const properties = [...readOnRelationships(layer, way.types[0]), ...listed(layer.splitBy)];
      const rule = direct.get(JSON.stringify(properties)) ?? { types: [], from: labels, to: labels, properties };
      for (const type of way.types[0]) rule.types.push(type);
      direct.set(JSON.stringify(properties), rule);
      continue;
    }
    for (const [side, shape] of sidesOf(definition, layer).entries()) {
      for (const [place, some] of shape.labels.entries())
        for (const label of some) watchNodes(label, place === 0 ? listed(layer.splitBy) : [], { layer, side, place });
      for (const [place, types] of shape.types.entries()) {
        const period = place === 0 && layer.overlap ? [layer.overlap.start, layer.overlap.end] : [];
        const properties = [...readOnRelationships(layer, types), ...period];
        const rule = { types: [...types], from: shape.labels[place], to: shape.labels[place + 1], properties };
        hops.push({ rule, inner: { layer, side, place } });
      }
    }
  }

  const sent = {
    keys: kinds.map(({ label, keyProperty }) => ({ label, property: keyProperty })),
    packs: definition.indexStorage === 'NODES' ? Object.values(indexProperties(definition)) : [],
    nodes: Array.from(nodes, ([label, { properties }]) => ({ label, properties: [...properties] })),
    relationships: [...direct.values(), ...hops.map(({ rule }) => rule)],
  };
  const edgeEnd = { ...NOTHING, vertex: true, edgeEnd: true };
  const meanings = [
    ...Array.from(nodes, ([label, { places }]) => ({
      vertex: labels.includes(label),
      edgeEnd: false,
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

/** The properties that a layer tests or sums on nodes with this label. */
function readOnNodes({ where = [], minSum }: LayerDefinition, label: string): string[] {
  const summed = minSum && (minSum.on ?? label) === label ? [minSum] : [];
  return [...where.filter(({ on }) => on === label), ...summed].map(propertyOf);
}

function readOnRelationships({ where = [], minSum }: LayerDefinition, types: readonly string[]): string[] {
  return [...where, ...listed(minSum)].filter(({ on }) => on === undefined || types.includes(on)).map(propertyOf);
}

function propertyOf({ property }: { property: string }): string {
  return property;
}

function listed<T>(value: T | undefined): T[] {
  return value === undefined ? [] : [value];
}

import { badInput, type FirmTrussError, quote } from '../core/error.js';
import { keyFault, propertyNameFault } from '../core/names.js';

export interface VertexInput {
  readonly key: string;
  /** Null removes it. */
  readonly name?: string | null;
  readonly attributes?: unknown;
  readonly properties?: unknown;
}

/** The first mention of a name. */
interface Mention {
  readonly key: string;
  readonly field: readonly string[];
  readonly kind: string;
}

export interface CheckedVertices {
  /** Key → property → its new value, or null to remove it. */
  readonly values: ReadonlyMap<string, ReadonlyMap<string, unknown>>;
  readonly attributes: ReadonlyMap<string, Mention>;
  readonly properties: ReadonlyMap<string, Mention>;
}

/** Where a key comes twice, the later values win. */
export function checkVertices(vertices: readonly VertexInput[]): CheckedVertices {
  const values = new Map<string, Map<string, unknown>>();
  const mentions = { attributes: new Map<string, Mention>(), properties: new Map<string, Mention>() };
  vertices.forEach((vertex, i) => {
    const { key } = vertex;
    const fault = keyFault(key);
    if (fault) throw badInput(fault, ['vertices', String(i), 'key']);
    const given = values.get(key) ?? new Map<string, unknown>();
    values.set(key, given);
    if (vertex.name !== undefined) given.set('name', vertex.name);
    for (const group of ['attributes', 'properties'] as const) {
      const field = ['vertices', String(i), group];
      const object = vertex[group] ?? {};
      if (typeof object !== 'object' || Array.isArray(object)) {
        throw badInput(`The ${group} of vertex ${quote(key)} must be an object of named values.`, field);
      }
      for (const [name, value] of Object.entries(object)) {
        const nameFault = propertyNameFault(name);
        if (nameFault) throw badInput(nameFault, field);
        given.set(name, value);
        if (value === null) continue;
        const kind = group === 'attributes' ? attributeKind(value) : isStorable(value) ? 'a property' : null;
        if (kind === null) throw badInput(`${quote(name)} of vertex ${quote(key)} must be ${ALLOWED[group]}.`, field);
        const mention = { key, field, kind };
        const first = mentions.attributes.get(name) ?? mentions.properties.get(name) ?? mention;
        if (first.kind !== kind) throw kindsDiffer(name, mention, first);
        mentions[group].set(name, first);
      }
    }
  });
  return { values, ...mentions };
}

const ALLOWED = {
  attributes: 'a finite number, a list of finite numbers, text or a list of text',
  properties: 'a finite number, text, true or false, or a list of one of these kinds, as Neo4j stores nothing nested',
};

/** In words, and equal for values that can be compared. Null for what is no attribute. */
export function attributeKind(value: unknown): string | null {
  if (Number.isFinite(value)) return 'a number';
  if (typeof value === 'string' || (Array.isArray(value) && value.every((item) => typeof item === 'string')))
    return 'keywords';
  return Array.isArray(value) && value.every(Number.isFinite) ? `a vector of length ${value.length}` : null;
}

export function kindsDiffer(name: string, mention: Mention, other: Omit<Mention, 'field'>): FirmTrussError {
  const message = `${quote(name)} is ${mention.kind} for vertex ${quote(mention.key)}, but ${other.kind} for vertex ${quote(other.key)}.`;
  return badInput(message, mention.field);
}

function isStorable(value: unknown): boolean {
  const items = Array.isArray(value) ? value : [value];
  return attributeKind(value) !== null || items.every((item) => typeof item === 'boolean');
}

import { createHash } from 'node:crypto';
import { RESERVED_PREFIX } from '../core/names.js';
import type { Definition } from './definition.js';

/** The Neo4j index that linking adds where the key has none. Graphs on one label and key share it. */
export function lookupIndexName({ label, keyProperty }: Pick<Definition, 'label' | 'keyProperty'>): string {
  return `${RESERVED_PREFIX}lookup_${createHash('sha256').update(`${label}\0${keyProperty}`).digest('hex').slice(0, 16)}`;
}

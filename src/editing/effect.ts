import type { Definition } from '../store/definition.js';
import type { LinkEdit } from '../store/feed/summary.js';
import type { Transaction } from '../store/neo4j/database.js';
import type { Statement } from '../store/neo4j/statement.js';

export type { LinkEdit };

/** What an edit did to the nodes and relationships, for the summary and the index to follow. */
export interface Effect {
  readonly changed: number;
  readonly definition: Definition;
  readonly links?: readonly LinkEdit[];
  /** The keys of the vertices that go. */
  readonly removed?: readonly string[];
  readonly verticesAdded?: number;
  /** Set where the graph changed by more than `links` says, so that it has to be read again. */
  readonly unknown?: boolean;
  /** To run after the index has followed, which needs the packs of the vertices that go. */
  readonly last?: Statement;
}

export type Apply = (transaction: Transaction, definition: Definition) => Promise<Effect>;

export function pairOf(from: string, to: string): string {
  return from < to ? `${from}\0${to}` : `${to}\0${from}`;
}

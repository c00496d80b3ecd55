import type { DocumentStore } from '@apollo/server';
import { type DocumentNode, visit } from 'graphql';
import { Cache } from '../../src/runtime/cache.js';

/** A token with the nodes and locations made from it. Measured: 320 bytes in a usual query, and 420 in bare fields. */
const TOKEN_BYTES = 450;
/** The text and the copies of its strings, at two bytes a character. */
const CHARACTER_BYTES = 4;

/**
 * The queries that Apollo has parsed and validated. Its own store sizes a document as JSON, which leaves out the
 * text, the tokens and the locations, and so most of the memory.
 */
export class DocumentCache implements DocumentStore {
  private readonly texts = new Set<string>();
  private readonly documents: Cache;

  constructor(bytes: number) {
    this.documents = new Cache(bytes / 2 ** 20, (document) => this.texts.delete(textOf(document as DocumentNode)));
  }

  holds(text: string): boolean {
    return this.texts.has(text);
  }

  async get(key: string): Promise<DocumentNode | undefined> {
    return this.documents.get<DocumentNode>(key);
  }

  async set(key: string, document: DocumentNode): Promise<void> {
    detachStrings(document);
    this.documents.set(key, document, bytesOf(document));
    if (this.documents.get(key)) this.texts.add(textOf(document));
  }

  async delete(key: string): Promise<void> {
    this.documents.delete(key);
  }
}

function textOf({ loc }: DocumentNode): string {
  return loc?.source.body ?? '';
}

function bytesOf(document: DocumentNode): number {
  let tokens = 0;
  for (let token = document.loc?.startToken ?? null; token; token = token.next) tokens++;
  return TOKEN_BYTES * tokens + CHARACTER_BYTES * textOf(document).length;
}

/** V8 keeps a whole text alive for the sake of a slice of it, and a key in a query may live on in a cached answer. */
function detachStrings(document: DocumentNode): void {
  const detach = (node: { value: string }) => {
    node.value = structuredClone(node.value);
  };
  visit(document, { StringValue: detach, IntValue: detach });
}

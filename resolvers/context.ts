import type { Service } from '../src/service/service.js';

export interface Rights {
  /** Null on a server without tokens. */
  readonly tokenName: string | null;
  /** The only graphs that a scoped token sees. Null where the whole database is open. */
  readonly graphs: ReadonlySet<string> | null;
  /** Why this client may not write, or null where it may. */
  readonly barredFromWriting: string | null;
}

/** One request. */
export interface Context {
  readonly service: Service;
  readonly rights: Rights;
  /** Aborts when the client has gone. */
  readonly signal?: AbortSignal;
  /** For a long string that is already JSON, in UTF-8. Returns what the resolver is to give in its place. */
  embed(json: Uint8Array): string;
}

import type { Service } from '../src/service/service.js';

/** One request. */
export interface Context {
  readonly service: Service;
  /** Aborts when the client has gone. */
  readonly signal?: AbortSignal;
  /** For a long string that is already JSON, in UTF-8. Returns what the resolver is to give in its place. */
  embed(json: Uint8Array): string;
}

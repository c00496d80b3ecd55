import type { Service } from '../src/service/service.js';

/** One request. */
export interface Context {
  readonly service: Service;
  /** Aborts when the client has gone. */
  readonly signal?: AbortSignal;
}

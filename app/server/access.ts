import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { FirmTrussError } from '../../src/core/error.js';
import type { ServerSettings } from './serverSettings.js';

export interface Rights {
  /** Why this client may not write, or null where it may. */
  readonly barredFromWriting: string | null;
}

/** Throws UNAUTHENTICATED where the request may not even read. */
export type Authenticate = (request: IncomingMessage) => Rights;

export function authenticator({ token, readToken, readOnly }: ServerSettings): Authenticate {
  const writer = { barredFromWriting: readOnly ? 'This server is read-only (FIRMTRUSS_READ_ONLY).' : null };
  const reader = {
    barredFromWriting: writer.barredFromWriting ?? 'This token only reads. Changes need the one in FIRMTRUSS_TOKEN.',
  };
  if (!token && !readToken) return () => writer;
  const [writing, reading] = [token, readToken].map((secret) => (secret ? digest(secret) : null));
  return (request) => {
    const given = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
    if (given === undefined) {
      throw new FirmTrussError('UNAUTHENTICATED', 'This needs a token. Send the header "Authorization: Bearer TOKEN".');
    }
    const offered = digest(given);
    const [writes, reads] = [writing, reading].map((known) => known !== null && timingSafeEqual(known, offered));
    if (writes) return writer;
    if (reads) return reader;
    throw new FirmTrussError('UNAUTHENTICATED', 'The token is wrong.');
  };
}

/** Digests have one length, so comparing them tells nothing of a token's. */
function digest(token: string): Buffer {
  return createHash('sha256').update(token).digest();
}

import { createHash } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { Rights } from '../../resolvers/context.js';
import { FirmTrussError, quote } from '../../src/core/error.js';
import type { ServerSettings } from './serverSettings.js';
import type { NamedToken } from './tokens.js';

export type { Rights };

/** Throws UNAUTHENTICATED where the request may not even read. */
export type Authenticate = (request: IncomingMessage) => Rights;

export function authenticator({ token, readToken, namedTokens, readOnly }: ServerSettings): Authenticate {
  const barred = readOnly ? 'This server is read-only (FIRMTRUSS_READ_ONLY).' : null;
  if (!token && !readToken && !namedTokens) return () => ({ tokenName: null, graphs: null, barredFromWriting: barred });

  // By digest, so that the time of a look-up tells nothing of a token.
  const known = new Map<string, Rights>();
  const admit = ({ name, token, graphs, write }: NamedToken, remedy = '') =>
    known.set(digest(token), {
      tokenName: name,
      graphs: graphs === '*' ? null : new Set(graphs),
      barredFromWriting: barred ?? (write ? null : `This token only reads.${remedy}`),
    });
  if (token) admit({ name: 'FIRMTRUSS_TOKEN', token, graphs: '*', write: true });
  if (readToken) {
    const remedy = ' Changes need the one in FIRMTRUSS_TOKEN.';
    admit({ name: 'FIRMTRUSS_READ_TOKEN', token: readToken, graphs: '*', write: false }, remedy);
  }
  for (const named of namedTokens ?? []) admit(named);

  return (request) => {
    const given = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
    if (given === undefined) {
      throw new FirmTrussError('UNAUTHENTICATED', 'This needs a token. Send the header "Authorization: Bearer TOKEN".');
    }
    const rights = known.get(digest(given));
    if (rights) return rights;
    throw new FirmTrussError('UNAUTHENTICATED', 'The token is wrong.');
  };
}

/** `what` starts the sentence. */
export function needsAllGraphs(what: string): FirmTrussError {
  return new FirmTrussError('FORBIDDEN', `${what} needs a token for all graphs.`);
}

/** The same whether or not the name is taken. */
export function mayNotMake(graph: string): FirmTrussError {
  return new FirmTrussError('FORBIDDEN', `This token is not for a graph ${quote(graph)}, so it cannot make one.`);
}

/** What this client may be told of a failure. */
export function messageFor({ graphs }: Rights, error: { message: string; scopedMessage?: string }): string {
  return (graphs && error.scopedMessage) ?? error.message;
}

function digest(token: string): string {
  return createHash('sha256').update(token).digest('base64');
}

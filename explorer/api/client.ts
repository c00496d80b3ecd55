/** A failure with words for the user. `code` is the server's `extensions.code`, a user error's code, or `OFFLINE`. */
export class ApiError extends Error {
  constructor(
    readonly code: string,
    message: string,
    /** What else the server sent with it. */
    readonly details: Record<string, unknown> = {},
  ) {
    super(message);
  }
}

export const codeOf = (error: unknown): string => (error instanceof ApiError ? error.code : '');

/** Whether the failure is of the way to the data, and may pass by itself. */
export const isOutage = (error: unknown): boolean =>
  ['OFFLINE', 'DATABASE_UNAVAILABLE', 'TIMEOUT'].includes(codeOf(error));

export interface UserError {
  code: string;
  message: string;
}

interface Connection {
  /** The server's root, relative to the page. */
  root: string;
  /** Resolves to whether the user gave a token. */
  askForToken?: () => Promise<boolean>;
}

const TOKEN = 'firmtruss.token';
const NO_ANSWER = 'The server does not answer. Check your connection, and that firmtruss serve is still running.';

let connection: Connection = { root: './' };
const tokenListeners = new Set<() => void>();
/** After the user has signed out or closed the dialog, only they open it again, and no request in the background. */
let hasDeclined = false;

export function connect(to: Connection): void {
  connection = to;
}

/** The token lasts as long as the tab, and is never part of a URL. Null signs out. */
export function setToken(token: string | null): void {
  if (token) sessionStorage.setItem(TOKEN, token);
  else sessionStorage.removeItem(TOKEN);
  hasDeclined = !token;
  for (const listener of tokenListeners) listener();
}

/** Gives the way to stop listening. */
export function onTokenChange(listener: () => void): () => void {
  tokenListeners.add(listener);
  return () => tokenListeners.delete(listener);
}

export const hasToken = (): boolean => 'authorization' in authorization();

export function authorization(token = sessionStorage.getItem(TOKEN)): { authorization?: string } {
  return token ? { authorization: `Bearer ${token}` } : {};
}

/** Throws unless the server accepts it. */
export async function checkToken(token: string): Promise<void> {
  const response = await send('graphql', JSON.stringify({ query: '{ __typename }' }), authorization(token));
  if (response.status === 401) throw new ApiError('UNAUTHENTICATED', 'The server did not accept that token.');
  await answerOf(response);
}

/** The JSON answer. A request that lacks the token waits for the user to give it, and is sent again. */
export async function post<T>(path: string, body: string | FormData, signal?: AbortSignal): Promise<T> {
  for (;;) {
    const sent = authorization();
    const response = await send(path, body, sent, signal);
    if (response.status !== 401) return answerOf(response, signal);
    if (sent.authorization !== authorization().authorization) continue;
    if (!hasDeclined && (await connection.askForToken?.())) continue;
    hasDeclined = true;
    throw new ApiError(
      'UNAUTHENTICATED',
      hasToken() ? 'The server no longer accepts your token.' : 'This server needs a token.',
    );
  }
}

function send(path: string, body: string | FormData, credentials: object, signal?: AbortSignal): Promise<Response> {
  const headers = { ...credentials, ...(typeof body === 'string' && { 'content-type': 'application/json' }) };
  return fetch(connection.root + path, { method: 'POST', headers, body, signal }).catch(() => {
    signal?.throwIfAborted();
    throw new ApiError('OFFLINE', NO_ANSWER);
  });
}

async function answerOf<T>(response: Response, signal?: AbortSignal): Promise<T> {
  const answer = await response.json().catch(() => signal?.throwIfAborted());
  const [error] = answer?.errors ?? [];
  if (error) throw new ApiError(error.extensions?.code ?? 'INTERNAL_SERVER_ERROR', error.message, error.extensions);
  if (!answer || !response.ok) throw new ApiError('OFFLINE', `The server answered with HTTP ${response.status}.`);
  return answer;
}

export async function ask<T>(query: string, variables: object, signal?: AbortSignal): Promise<T> {
  return (await post<{ data: T }>('graphql', JSON.stringify({ query, variables }), signal)).data;
}

/** The payload of a single mutation that selects `userErrors`, the first of which is thrown. */
export async function mutate<T>(query: string, variables: object, signal?: AbortSignal): Promise<T> {
  const [payload] = Object.values(await ask<Record<string, T & { userErrors: UserError[] }>>(query, variables, signal));
  const [error] = payload.userErrors;
  if (error) throw new ApiError(error.code, error.message);
  return payload;
}

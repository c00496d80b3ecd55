/** A failure with words for the user. `code` is the server's `extensions.code`, a user error's code, or `OFFLINE`. */
export class ApiError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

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
let connection: Connection = { root: './' };

export function connect(to: Connection): void {
  connection = to;
}

/** The token lasts as long as the tab, and is never part of a URL. */
export function keepToken(token: string): void {
  sessionStorage.setItem(TOKEN, token);
}

export function authorization(): { authorization?: string } {
  const token = sessionStorage.getItem(TOKEN);
  return token ? { authorization: `Bearer ${token}` } : {};
}

/** The JSON answer. A request that lacks the token waits for the user to give it, and is sent again. */
export async function post<T>(path: string, body: string | FormData, signal?: AbortSignal): Promise<T> {
  for (;;) {
    const sent = authorization();
    const headers = { ...sent, ...(typeof body === 'string' && { 'content-type': 'application/json' }) };
    const response = await fetch(connection.root + path, { method: 'POST', headers, body, signal }).catch(() => {
      signal?.throwIfAborted();
      throw new ApiError('OFFLINE', 'The server does not answer.');
    });
    if (response.status === 401) {
      if (sent.authorization !== authorization().authorization || (await connection.askForToken?.())) continue;
    }
    const answer = await response.json().catch(() => signal?.throwIfAborted());
    const [error] = answer?.errors ?? [];
    if (error) throw new ApiError(error.extensions?.code ?? 'INTERNAL_SERVER_ERROR', error.message);
    if (!answer || !response.ok) throw new ApiError('OFFLINE', `The server answered with HTTP ${response.status}.`);
    return answer;
  }
}

export async function ask<T>(query: string, variables: object, signal?: AbortSignal): Promise<T> {
  return (await post<{ data: T }>('graphql', JSON.stringify({ query, variables }), signal)).data;
}

/** The payload of a single mutation that selects `userErrors`, the first of which is thrown. */
export async function mutate<T>(query: string, variables: object): Promise<T> {
  const [payload] = Object.values(await ask<Record<string, T & { userErrors: UserError[] }>>(query, variables));
  const [error] = payload.userErrors;
  if (error) throw new ApiError(error.code, error.message);
  return payload;
}

import { ask } from './client.js';

export type Action = 'MANAGE' | 'STORE' | 'LINK';

export interface Viewer extends Record<Action, string | null> {
  tokenName: string | null;
  graphNames: string[] | null;
}

/** Under each action is why it is refused. */
export async function describeViewer(signal: AbortSignal): Promise<Viewer> {
  const query = `{ viewer {
    tokenName graphNames MANAGE: refusal(action: MANAGE) STORE: refusal(action: STORE) LINK: refusal(action: LINK)
  } }`;
  return (await ask<{ viewer: Viewer }>(query, {}, signal)).viewer;
}

import { createContext } from 'preact';
import { useContext, useEffect, useRef, useState } from 'preact/hooks';
import { ApiError, isOutage, onTokenChange } from '../api/client.js';
import { type ListedGraph, listGraphs } from '../api/graphs.js';
import { type Action, describeViewer, type Viewer } from '../api/viewer.js';
import { type Load, useLoad } from '../state/useLoad.js';

/** How the page stands with the server. */
export interface Session {
  /** Undefined until the server has said who we are. */
  viewer?: Viewer;
  /** Why nothing can be asked now. */
  outage?: string;
  /** These two only count up, so that what was refused or has failed can tell when to try again. */
  tokenChanges: number;
  recoveries: number;
}

const POLL_MS = 3000;
const PATIENCE_SECONDS = 10;
const SILENCE = `There has been no answer for over ${PATIENCE_SECONDS} seconds. Neo4j or the server is stuck, or very busy.`;

export const SessionContext = createContext<Session>({ tokenChanges: 0, recoveries: 0 });

/** The value for `SessionContext`, and the graphs. They are asked for all the time, which is how an outage is noticed. */
export function useSession(): [Session, Load<ListedGraph[]>] {
  const [tokenChanges, setTokenChanges] = useState(0);
  useEffect(() => onTokenChange(() => setTokenChanges((count) => count + 1)), []);

  const [isSilent, setSilent] = useState(false);
  function poll(signal: AbortSignal) {
    const timer = setTimeout(() => setSilent(true), 1000 * PATIENCE_SECONDS);
    return listGraphs(signal).finally(() => {
      clearTimeout(timer);
      setSilent(false);
    });
  }
  const graphs = useLoad(tokenChanges, poll, { repeatMs: () => POLL_MS, retryMs: POLL_MS });
  const outage = isOutage(graphs.error) ? graphs.error?.message : isSilent ? SILENCE : undefined;
  const seen = useRef({ outage, recoveries: 0 });
  const recoveries = seen.current.recoveries + Number(Boolean(seen.current.outage) && !outage);
  seen.current = { outage, recoveries };

  const viewer = useLoad([tokenChanges, recoveries], describeViewer, { retryMs: POLL_MS }).latest;
  return [{ viewer, outage, tokenChanges, recoveries }, graphs];
}

/** Why the user may not do this, as an error for `Failure`. Undefined where they may. */
export function useRefusal(action: Action): ApiError | undefined {
  const message = useContext(SessionContext).viewer?.[action];
  return message ? new ApiError('FORBIDDEN', message) : undefined;
}

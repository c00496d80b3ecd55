import type { ComponentChildren } from 'preact';
import { ApiError } from '../api/client.js';
import { askForToken } from './TokenDialog.js';

const NEXT_STEP: Record<string, string> = {
  OFFLINE: 'Check that firmtruss serve is still running.',
  DATABASE_UNAVAILABLE: 'Check that Neo4j is running.',
  EXPIRED: 'The graph has changed since this search.',
  INTERNAL_SERVER_ERROR: 'The server’s log has the cause.',
};

interface Props {
  error: Error | undefined;
  retry?: () => void;
  /** Further ways out. */
  children?: ComponentChildren;
}

/** What went wrong, and what to do next. Nothing where there is no error. */
export function Failure({ error, retry, children }: Props) {
  if (!error) return null;
  const code = error instanceof ApiError ? error.code : '';
  const needsToken = code === 'UNAUTHENTICATED' || code === 'FORBIDDEN';
  return (
    <div class="failure" role="alert">
      <p>
        {error.message} {NEXT_STEP[code]}
      </p>
      <div class="row">
        {needsToken && (
          <button type="button" onClick={async () => (await askForToken()) && retry?.()}>
            {code === 'FORBIDDEN' ? 'Use another token' : 'Enter the token'}
          </button>
        )}
        {retry && !needsToken && code !== 'BAD_USER_INPUT' && (
          <button type="button" onClick={retry}>
            Try again
          </button>
        )}
        {children}
      </div>
    </div>
  );
}

import type { ComponentChildren } from 'preact';
import { useContext, useEffect, useMemo } from 'preact/hooks';
import { codeOf, hasToken, isOutage } from '../api/client.js';
import { SessionContext } from '../session/session.js';
import { type Remedies, RemedyContext, remediesIn } from './remedies.js';
import { askForToken } from './TokenDialog.js';

const REFUSALS = ['UNAUTHENTICATED', 'FORBIDDEN'];
/** The same request would end the same way. */
const FINAL = [...REFUSALS, 'BAD_USER_INPUT', 'INVALID', 'ALREADY_EXISTS', 'READ_ONLY', 'UNSUPPORTED_FORMAT'];

interface Props {
  error: Error | undefined;
  /** Also called unasked, once an outage is over or a refused token is changed. So it must not write. */
  retry?: () => void;
  /** Each is offered where the message names it. */
  remedies?: Remedies;
  /** Further ways out. */
  children?: ComponentChildren;
}

/** What went wrong, and what to do next. Nothing where there is no error, or it was another token's. */
export function Failure({ error, retry, remedies, children }: Props) {
  const code = codeOf(error);
  const { tokenChanges, recoveries } = useContext(SessionContext);
  // biome-ignore lint/correctness/useExhaustiveDependencies: as they were when the error came
  const then = useMemo(() => ({ tokenChanges, recoveries }), [error]);
  const inherited = useContext(RemedyContext);
  const isRefusal = REFUSALS.includes(code);
  const isOver = isRefusal ? then.tokenChanges !== tokenChanges : isOutage(error) && then.recoveries !== recoveries;
  // biome-ignore lint/correctness/useExhaustiveDependencies: once, when the cause is gone
  useEffect(() => {
    if (isOver) retry?.();
  }, [isOver]);
  if (!error || (isOver && isRefusal)) return null;

  const token: Remedies = { token: [hasToken() ? 'Use another token' : 'Enter a token', () => void askForToken()] };
  const available = { ...inherited, ...token, ...remedies };
  const offered = remediesIn(error.message).flatMap((remedy) => (available[remedy] ? [available[remedy]] : []));
  if (retry && offered.length === 0 && !FINAL.includes(code)) offered.push(['Try again', retry]);
  return (
    <div class="failure" role="alert">
      <p>{error.message}</p>
      <div class="row">
        {offered.map(([label, act]) => (
          <button key={label} type="button" onClick={() => act()}>
            {label}
          </button>
        ))}
        {children}
      </div>
    </div>
  );
}

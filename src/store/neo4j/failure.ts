import { Neo4jError } from 'neo4j-driver';
import { type ErrorCode, FirmTrussError } from '../../core/error.js';

/**
 * What may help. CONTENDED and DISCONNECTED: trying again at once. BUSY and NO_WRITER: waiting, as for an election.
 * TOO_LARGE: a smaller batch. UNKNOWN_BOOKMARK: not waiting for that commit. FINAL: nothing that we can do.
 */
export type FailureKind =
  'CONTENDED' | 'DISCONNECTED' | 'BUSY' | 'NO_WRITER' | 'TOO_LARGE' | 'UNKNOWN_BOOKMARK' | 'FINAL';

/** A failure of Neo4j or of the way to it, in the user's terms. */
export class DatabaseFailure extends FirmTrussError {
  constructor(
    readonly kind: FailureKind,
    code: ErrorCode,
    message: string,
    override readonly cause: Neo4jError,
  ) {
    super(code, message);
  }
}

export function kindOf(error: unknown): FailureKind {
  return error instanceof DatabaseFailure ? error.kind : 'FINAL';
}

/** Whether a write was refused as such, so that a read which only meant to help itself should go on without it. */
export function cannotWrite(error: unknown): boolean {
  return (error instanceof FirmTrussError && error.code === 'FORBIDDEN') || kindOf(error) === 'NO_WRITER';
}

const UNREACHABLE = 'Neo4j cannot be reached. Check that it is running, and that NEO4J_URI names it.';

/**
 * The first that matches `CODE: message` counts. A message may quote a user's text, so each pattern starts with the code.
 * ServiceUnavailable, SessionExpired, ProtocolError and N/A are the driver's own codes. It says SessionExpired where one
 * member of a cluster has failed it, ServiceUnavailable where it knows of no other, and ProtocolError where a
 * connection broke between two statements.
 */
const FAILURES: readonly [RegExp, FailureKind, ErrorCode, string | ((own: string) => string)][] = [
  [
    /^\S*Security\.Forbidden: Schema operation/,
    'FINAL',
    'FORBIDDEN',
    'Neo4j does not allow the user in NEO4J_USERNAME to manage constraints and indexes, as the role `architect` may.',
  ],
  [
    /^\S*(Security\.Forbidden|ForbiddenOnReadOnlyDatabase|WriteOnReadOnlyAccessDatabase):/,
    'FINAL',
    'FORBIDDEN',
    'Neo4j does not allow this to the user in NEO4J_USERNAME, or the database is read-only.',
  ],
  [
    /^SessionExpired: Failed to obtain connection towards write server/,
    'NO_WRITER',
    'DATABASE_UNAVAILABLE',
    'No Neo4j server takes writes now: the cluster has no leader, or the database is read-only.',
  ],
  [
    /^\S*NotALeader:/,
    'DISCONNECTED',
    'DATABASE_UNAVAILABLE',
    'This Neo4j server is not the leader of its cluster. Give a neo4j:// address in NEO4J_URI.',
  ],
  [
    /^\S*(NoLeader\w*|LeaderSwitch|LeaseExpired|ReplicationFailure|Cluster\.Routing):/,
    'BUSY',
    'DATABASE_UNAVAILABLE',
    'The Neo4j cluster is changing its leader, or has lost its majority.',
  ],
  [
    /^\S*(NoThreadsAvailable|ResourceExhaustion|MaximumTransactionLimitReached):/,
    'BUSY',
    'DATABASE_UNAVAILABLE',
    'Neo4j is too busy to take more work. Try again later.',
  ],
  [/^SessionExpired:/, 'BUSY', 'DATABASE_UNAVAILABLE', UNREACHABLE],
  [
    /^\S*: Server responded HTTP/,
    'FINAL',
    'DATABASE_UNAVAILABLE',
    "NEO4J_URI names a web server. Give Neo4j's Bolt port, usually 7687, and not 7474.",
  ],
  // These have had their seconds already.
  [
    /^(ServiceUnavailable: .*Failed to establish connection in|N\/A: Connection acquisition timed out)/s,
    'FINAL',
    'DATABASE_UNAVAILABLE',
    UNREACHABLE,
  ],
  [
    /^(ServiceUnavailable:|\S*DatabaseUnavailable:|N\/A: Pool is closed|ProtocolError: (Failed to connect|Connection (was closed|lost)|.*for RESET))/,
    'DISCONNECTED',
    'DATABASE_UNAVAILABLE',
    UNREACHABLE,
  ],
  [
    /^\S*(BookmarkTimeout|InvalidBookmark\w*):/,
    'UNKNOWN_BOOKMARK',
    'DATABASE_UNAVAILABLE',
    'A Neo4j server lacks a commit that was seen before: it lags behind, or was restored. Try again.',
  ],
  [
    /^\S*Security\.(AuthorizationExpired|AuthProviderFailed|AuthProviderTimeout):/,
    'DISCONNECTED',
    'DATABASE_UNAVAILABLE',
    'Neo4j could not renew the login. Try again.',
  ],
  [
    /^\S*Security\.(Unauthorized|AuthenticationRateLimit|CredentialsExpired|TokenExpired):/,
    'FINAL',
    'DATABASE_UNAVAILABLE',
    'Neo4j refused the login. Check NEO4J_USERNAME and NEO4J_PASSWORD.',
  ],
  [
    /^\S*DatabaseNotFound:/,
    'FINAL',
    'DATABASE_UNAVAILABLE',
    'Neo4j does not have the database, or is still starting. Check NEO4J_DATABASE.',
  ],
  [
    /^\S*(DeadlockDetected|LockAcquisitionTimeout|LockClientStopped|Outdated|EntityNotFound|ConstraintsChanged):/,
    'CONTENDED',
    'CONFLICT',
    'Another write to Neo4j got in the way. Nothing was changed; try again.',
  ],
  [/^\S*Transaction\.Terminated:/, 'FINAL', 'CONFLICT', 'Someone ended the transaction in Neo4j. Nothing was changed.'],
  [
    /^\S*(OutOfMemoryError|TransactionMemoryLimit):/,
    'TOO_LARGE',
    'LIMIT_EXCEEDED',
    'Neo4j ran out of memory for this. Ask for less at once, or give Neo4j a larger heap.',
  ],
  [/^\S*TransactionTimedOut\w*:/, 'TOO_LARGE', 'TIMEOUT', 'Neo4j ended the work at its db.transaction.timeout.'],
  [/^\S*TransactionHookFailed: .*size limit/s, 'FINAL', 'LIMIT_EXCEEDED', (own) => `The database is full. ${own}`],
  [
    /^\S*TransactionHookFailed:/,
    'FINAL',
    'FORBIDDEN',
    (own) => `A trigger or plugin in Neo4j refused the commit: ${own}`,
  ],
  [/^\S*ConstraintValidationFailed:/, 'FINAL', 'BAD_USER_INPUT', (own) => `A constraint in Neo4j forbids this: ${own}`],
  [
    /^Neo\.TransientError\.(?!General\.StackOverFlow)/,
    'DISCONNECTED',
    'DATABASE_UNAVAILABLE',
    'Neo4j could not do this just now. Try again.',
  ],
];

/** What the driver threw, in the user's terms where it is the user's to know. Neo4j's own messages may quote Cypher. */
export function explained(error: unknown): unknown {
  if (!(error instanceof Neo4jError)) return error;
  // A routing driver takes a read-only database for a change of leader.
  const { cause } = error;
  const { code, message } = cause instanceof Neo4jError && /ReadOnlyDatabase/.test(cause.code) ? cause : error;
  const found = FAILURES.find(([pattern]) => pattern.test(`${code}: ${message}`));
  if (!found) return error;
  const [, kind, ours, words] = found;
  return new DatabaseFailure(kind, ours, typeof words === 'string' ? words : words(message), error);
}

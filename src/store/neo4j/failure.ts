import { Neo4jError } from 'neo4j-driver';
import { FirmTrussError } from '../../core/error.js';

const UNREACHABLE =
  /^(ServiceUnavailable|SessionExpired)$|DatabaseUnavailable|NotALeader|NoLeader|BookmarkTimeout|InvalidBookmark/;
const CONTENDED =
  /DeadlockDetected|LockAcquisitionTimeout|LockClientStopped|Outdated|EntityNotFound|ConstraintsChanged|Transaction\.Terminated/;

/** What the driver threw, in the user's terms where it is the user's to know. Neo4j's own messages may quote Cypher. */
export function explained(error: unknown): unknown {
  if (!(error instanceof Neo4jError)) return error;
  const as = (code: FirmTrussError['code'], message: string) =>
    Object.assign(new FirmTrussError(code, message), { cause: error });
  const code = String(error.code);
  if (UNREACHABLE.test(code) || /Connection acquisition timed out|Pool is closed/.test(error.message)) {
    return as(
      'DATABASE_UNAVAILABLE',
      'Neo4j cannot be reached. Check that it is running, and that NEO4J_URI names it.',
    );
  }
  if (/Security\.(Unauthorized|AuthenticationRateLimit|CredentialsExpired|TokenExpired)/.test(code)) {
    return as('DATABASE_UNAVAILABLE', 'Neo4j refused the login. Check NEO4J_USERNAME and NEO4J_PASSWORD.');
  }
  if (code.endsWith('DatabaseNotFound')) {
    return as('DATABASE_UNAVAILABLE', 'Neo4j does not have the database, or is still starting. Check NEO4J_DATABASE.');
  }
  if (/Security\.Forbidden|ForbiddenOnReadOnlyDatabase|WriteOnReadOnlyAccessDatabase/.test(code)) {
    return as('FORBIDDEN', 'Neo4j does not allow this to the user in NEO4J_USERNAME, or the database is read-only.');
  }
  if (CONTENDED.test(code))
    return as('CONFLICT', 'Another write to Neo4j got in the way. Nothing was changed; try again.');
  if (/OutOfMemoryError|TransactionMemoryLimit/.test(code)) {
    return as('LIMIT_EXCEEDED', 'Neo4j ran out of memory for this. Ask for less at once, or give Neo4j a larger heap.');
  }
  if (code.includes('TransactionTimedOut')) return as('TIMEOUT', 'Neo4j ended the work at its db.transaction.timeout.');
  if (code.endsWith('ConstraintValidationFailed')) {
    return as('BAD_USER_INPUT', `A constraint in Neo4j forbids this: ${error.message}`);
  }
  return error;
}

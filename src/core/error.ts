/** The first group reaches GraphQL clients as `extensions.code`; the second as a mutation's `userErrors`. */
export type ErrorCode =
  | 'BAD_USER_INPUT'
  | 'INDEX_NOT_FRESH'
  | 'LIMIT_EXCEEDED'
  | 'TIMEOUT'
  | 'CANCELLED'
  | 'UNAUTHENTICATED'
  | 'FORBIDDEN'
  | 'EXPIRED'
  | 'CONFLICT'
  | 'DATABASE_UNAVAILABLE'
  | 'UNSUPPORTED_FORMAT'
  //
  | 'NOT_FOUND'
  | 'ALREADY_EXISTS'
  | 'READ_ONLY'
  | 'IN_USE';

/** A failure whose message is written for the user. Any other error is a fault of ours, and stays in the log. */
export class FirmTrussError extends Error {
  override readonly name = 'FirmTrussError';

  constructor(
    readonly code: ErrorCode,
    message: string,
    /** The path to the argument at fault, where there is one. */
    readonly field?: readonly string[],
    /** Stands in for a message that tells of other graphs or other data, where the reader may not see those. */
    readonly scopedMessage?: string,
  ) {
    super(message);
  }
}

export function badInput(message: string, field?: readonly string[]): FirmTrussError {
  return new FirmTrussError('BAD_USER_INPUT', message, field);
}

/** A user's text as it stands in a message: quoted, on one line, and not too long to read. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80).toWellFormed()}…` : text);
}

export function hasCode(error: unknown, code: ErrorCode): error is FirmTrussError {
  return error instanceof FirmTrussError && error.code === code;
}

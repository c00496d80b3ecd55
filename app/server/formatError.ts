import { unwrapResolverError } from '@apollo/server/errors';
import { GraphQLError, type GraphQLFormattedError, isValueNode } from 'graphql';
import { type ErrorCode, FirmTrussError } from '../../src/core/error.js';

export const INTERNAL_ERROR = 'An internal error; the server has logged it.';

/** These reach a client by name only among a mutation's `userErrors`. */
const BAD_INPUT: readonly ErrorCode[] = ['NOT_FOUND', 'ALREADY_EXISTS', 'READ_ONLY', 'IN_USE'];

/** Lets through only messages that were written for users. Any other error is ours: it is logged, and not shown. */
export function formatError(
  formatted: GraphQLFormattedError,
  thrown: unknown,
  onFault: (error: unknown) => void,
): GraphQLFormattedError {
  const error = unwrapResolverError(thrown);
  if (error instanceof FirmTrussError) {
    return { ...formatted, extensions: { code: BAD_INPUT.includes(error.code) ? 'BAD_USER_INPUT' : error.code } };
  }
  if (error instanceof GraphQLError && formatted.extensions?.code !== 'INTERNAL_SERVER_ERROR') return formatted;
  if (isAboutVariables(error)) return { ...formatted, extensions: { code: 'BAD_USER_INPUT' } };
  onFault(error);
  return { ...formatted, message: INTERNAL_ERROR, extensions: { code: 'INTERNAL_SERVER_ERROR' } };
}

/**
 * The faults in variables that Apollo takes for the server's: a null that overrides a variable's default where none is
 * allowed, which points at the argument's value, and the note that ends a long list of faults.
 */
function isAboutVariables(error: unknown): boolean {
  if (!(error instanceof GraphQLError)) return false;
  return error.nodes?.some(isValueNode) || error.message.startsWith('Too many errors processing variables');
}

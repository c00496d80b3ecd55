import { unwrapResolverError } from '@apollo/server/errors';
import { GraphQLError, type GraphQLFormattedError } from 'graphql';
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
  onFault(error);
  return { ...formatted, message: INTERNAL_ERROR, extensions: { code: 'INTERNAL_SERVER_ERROR' } };
}

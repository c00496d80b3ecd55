import { unwrapResolverError } from '@apollo/server/errors';
import { GraphQLError, type GraphQLFormattedError } from 'graphql';
import { type ErrorCode, FirmTrussError } from '../../src/core/error.js';

/** These reach a client by name only among a mutation's `userErrors`. */
const BAD_INPUT: readonly ErrorCode[] = ['NOT_FOUND', 'ALREADY_EXISTS', 'READ_ONLY', 'IN_USE'];

/** Lets through only messages that were written for users. Any other error is ours: it is logged, and not shown. */
export function errorFormatter(onFault: (error: unknown) => void) {
  return (formatted: GraphQLFormattedError, thrown: unknown): GraphQLFormattedError => {
    const error = unwrapResolverError(thrown);
    if (error instanceof FirmTrussError) {
      return { ...formatted, extensions: { code: BAD_INPUT.includes(error.code) ? 'BAD_USER_INPUT' : error.code } };
    }
    if (error instanceof GraphQLError) return formatted;
    onFault(error);
    return {
      ...formatted,
      message: 'An internal error; the server has logged it.',
      extensions: { code: 'INTERNAL_SERVER_ERROR' },
    };
  };
}

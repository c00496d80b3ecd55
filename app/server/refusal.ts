import type { ErrorRequestHandler, Response } from 'express';
import { type ErrorCode, FirmTrussError } from '../../src/core/error.js';
import { INTERNAL_ERROR } from './formatError.js';

const STATUS: Record<ErrorCode, number> = {
  BAD_USER_INPUT: 400,
  UNSUPPORTED_FORMAT: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  ALREADY_EXISTS: 409,
  READ_ONLY: 409,
  IN_USE: 409,
  CONFLICT: 409,
  INDEX_NOT_FRESH: 409,
  EXPIRED: 410,
  LIMIT_EXCEEDED: 413,
  CANCELLED: 503,
  DATABASE_UNAVAILABLE: 503,
  TIMEOUT: 504,
};

export interface Reporting {
  /** Told of each error that is ours. */
  onFault(error: unknown): void;
  /** Told of the code of each error that a client is sent. */
  onError(code: string): void;
}

/**
 * Answers whatever a route throws, in the shape of a GraphQL error, so that clients need one way to read both. A route
 * may leave further `extensions` in `response.locals.details`.
 */
export function refusals({ onFault, onError }: Reporting): ErrorRequestHandler {
  const refuse = (response: Response, status: number, code: string, message: string) => {
    onError(code);
    if (response.headersSent) response.destroy();
    else response.status(status).json({ errors: [{ message, extensions: { code, ...response.locals.details } }] });
  };
  return (error, request, response, _next) => {
    // A client that is still sending reads the answer only once it has been heard out.
    request.resume();
    if (error instanceof FirmTrussError) {
      if (error.code === 'UNAUTHENTICATED') response.setHeader('www-authenticate', 'Bearer realm="firmtruss"');
      refuse(response, STATUS[error.code], error.code, error.message);
    } else if (error?.expose === true && error.status < 500) {
      // Express's own parts mark so what is the client's fault.
      refuse(response, error.status, 'BAD_REQUEST', `The request cannot be read: ${error.message}`);
    } else {
      onFault(error);
      refuse(response, 500, 'INTERNAL_SERVER_ERROR', INTERNAL_ERROR);
    }
  };
}

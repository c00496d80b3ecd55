import type { IncomingMessage } from 'node:http';
import type { RequestHandler } from 'express';
import { FirmTrussError, quote } from '../../src/core/error.js';
import { hostNameOf, isLoopback, type ServerSettings } from './serverSettings.js';

/**
 * Keeps other sites' pages from using a visitor's browser to reach this server. Such a page either shows its own
 * Origin, or has pointed its own name at our address, and then shows that name as the Host.
 */
export function checkHostAndOrigin({ allowedHosts, allowedOrigins }: ServerSettings): RequestHandler {
  let lastKnownHost: string | undefined;
  return (request, response, next) => {
    const { host = '', origin } = request.headers;
    if (host !== lastKnownHost) {
      if (!isOurs(host, request, allowedHosts)) {
        throw new FirmTrussError(
          'FORBIDDEN',
          `This server does not answer to the host ${quote(host)}. Add it to FIRMTRUSS_ALLOWED_HOSTS.`,
        );
      }
      lastKnownHost = host;
    }
    if (allowedOrigins.size > 0) response.setHeader('vary', 'Origin');
    // Behind a proxy that ends TLS, our own pages have the other scheme.
    if (origin === undefined || origin === `http://${host}` || origin === `https://${host}`) return next();
    if (!allowedOrigins.has(origin) && !allowedOrigins.has('*')) {
      throw new FirmTrussError(
        'FORBIDDEN',
        `Pages from ${quote(origin)} may not use this server. Add that origin to FIRMTRUSS_ALLOWED_ORIGINS.`,
      );
    }
    response.setHeader('access-control-allow-origin', origin);
    if (request.method !== 'OPTIONS') return next();
    response
      .writeHead(204, {
        'access-control-allow-methods': 'GET, POST',
        'access-control-allow-headers': request.headers['access-control-request-headers'] ?? '',
        'access-control-max-age': '7200',
      })
      .end();
  };
}

function isOurs(header: string, { socket }: IncomingMessage, allowed: ReadonlySet<string>): boolean {
  if (allowed.has('*')) return true;
  const name = hostNameOf(header);
  if (name === undefined) return false;
  return allowed.has(name) || isLoopback(name) || name === socket.localAddress?.replace(/^::ffff:/, '');
}

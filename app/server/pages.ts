import express, { type RequestHandler } from 'express';
import { packageFile } from '../../src/packageFile.js';

const POLICY = [
  "default-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self' data: blob:",
  "worker-src 'self' blob:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'self'",
  "frame-ancestors 'self'",
].join('; ');

/** The explorer and GraphiQL. They hold no data, so they need no token. */
export function pages(): RequestHandler {
  return express.static(packageFile('dist/explorer'), {
    cacheControl: false,
    setHeaders(response) {
      response.setHeader('content-security-policy', POLICY);
      response.setHeader('referrer-policy', 'no-referrer');
      // Checked by ETag at each load, so that an upgrade shows at once.
      response.setHeader('cache-control', 'no-cache');
    },
  });
}

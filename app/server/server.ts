import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import express, { type RequestHandler } from 'express';
import { FirmTrussError, quote } from '../../src/core/error.js';
import type { Service } from '../../src/service/service.js';
import type { Environment } from '../environment.js';
import { authenticator, needsAllGraphs } from './access.js';
import { startGraphql } from './graphql.js';
import { listen } from './listen.js';
import { createLog, type Log, logFault } from './log.js';
import { Metrics } from './metrics.js';
import { checkHostAndOrigin } from './origins.js';
import { pages } from './pages.js';
import { readiness } from './readiness.js';
import { type Reporting, refusals } from './refusal.js';
import { readServerSettings } from './serverSettings.js';
import { upload } from './upload.js';
import { removeAbandonedUploads } from './uploadFolder.js';

export interface Server {
  /** With no slash at the end. */
  readonly url: string;
  /** Why queries cannot be answered now, or null where they can. */
  obstacle(): Promise<string | null>;
  /** Takes no more connections, and gives the requests under way their time. Leaves the service open. */
  close(): Promise<void>;
}

export interface ServerOptions {
  readonly allowUnauthenticated?: boolean;
  readonly log?: Log;
  /** What Sandbox opens with. */
  readonly firstQuery?: string;
}

/** Works on any database, also an empty one. */
export const GRAPHS_QUERY = `{
  graphs {
    name
    vertexCount
    layers { name edgeCount }
    vertices(first: 5) { nodes { key name } }
  }
}`;

const ROUTES = ['/graphql', '/import', '/healthz', '/readyz', '/metrics'];
/** Longer than load balancers keep an idle connection, so that they are the ones to close it. */
const KEEP_ALIVE_MILLISECONDS = 75_000;
/** Long enough for the largest upload on a slow line. */
const RECEIVE_MILLISECONDS = 30 * 60_000;

/** Listens on `HOST` and `PORT`; port 0 takes a free one. */
export async function startServer(service: Service, env: Environment, options: ServerOptions = {}): Promise<Server> {
  const settings = readServerSettings(env, options.allowUnauthenticated);
  const { log = createLog(env), firstQuery = GRAPHS_QUERY } = options;
  const inFlight = new Set<ServerResponse>();
  let closing: Promise<void> | undefined;
  const metrics = new Metrics(service, () => inFlight.size);
  const reporting: Reporting = {
    onFault: (error) => logFault(log, error),
    onError: (code) => metrics.errors.inc({ code }),
  };
  service.cleanups.onFailure = ({ message, error, repeated }) => {
    metrics.cleanupFailures.inc();
    log[repeated ? 'debug' : 'warn']({ error }, message);
  };
  const authenticate = authenticator(settings);
  const databaseObstacle = readiness(service, log);
  const obstacle = async () => (closing ? 'The server is stopping.' : databaseObstacle());
  const graphql = await startGraphql({ service, settings, authenticate, log, firstQuery, ...reporting });

  const observe: RequestHandler = (request, response, next) => {
    const started = performance.now();
    const { method, path } = request;
    inFlight.add(response);
    response.setHeader('x-content-type-options', 'nosniff');
    if (closing) response.setHeader('connection', 'close');
    response.on('close', () => {
      inFlight.delete(response);
      const milliseconds = performance.now() - started;
      const status = response.writableEnded ? response.statusCode : 499;
      metrics.requests.observe({ route: ROUTES.includes(path) ? path : 'other', status }, milliseconds / 1000);
      log.debug({ method, path, status, milliseconds }, 'Request');
    });
    next();
  };

  const app = express().disable('x-powered-by').disable('etag');
  app.use(observe, checkHostAndOrigin(settings));
  app.all('/graphql', graphql.handlers);
  app.post('/import', upload(service, authenticate, settings.limits, log));
  app.get('/healthz', (_, response) => response.json({ status: 'ok' }));
  app.get('/readyz', async (_, response) => {
    const reason = await obstacle();
    response.status(reason ? 503 : 200).json(reason ? { status: 'unavailable', reason } : { status: 'ok' });
  });
  app.get('/metrics', async (request, response) => {
    // They count the work on every graph.
    if (authenticate(request).graphs) throw needsAllGraphs('/metrics');
    response.setHeader('content-type', metrics.registry.contentType).end(await metrics.registry.metrics());
  });
  app.use(pages(), ({ method, path }) => {
    throw new FirmTrussError('NOT_FOUND', `There is no ${method} ${quote(path)}. The API is at /graphql.`);
  });
  app.use(refusals(reporting));

  const http = createServer({ keepAliveTimeout: KEEP_ALIVE_MILLISECONDS, requestTimeout: RECEIVE_MILLISECONDS }, app);
  const url = await listen(http, settings).catch(async (error) => {
    await graphql.stop();
    throw error;
  });
  http.on('error', reporting.onFault);
  removeAbandonedUploads();

  async function drain(): Promise<void> {
    const closed = once(http.close(), 'close');
    for (const response of inFlight) if (!response.headersSent) response.setHeader('connection', 'close');
    const end = performance.now() + 1000 * settings.drainSeconds;
    while (inFlight.size > 0 && performance.now() < end) await sleep(10);
    if (inFlight.size > 0) log.warn({ requests: inFlight.size }, 'Cutting requests off (FIRMTRUSS_DRAIN_SECONDS)');
    http.closeAllConnections();
    await closed;
    await graphql.stop();
  }

  return { url, obstacle, close: () => (closing ??= drain()) };
}

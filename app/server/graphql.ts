import { ApolloServer, type ApolloServerPlugin, type GraphQLRequestListener } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { ApolloServerPluginLandingPageLocalDefault } from '@apollo/server/plugin/landingPage/default';
import { expressMiddleware } from '@as-integrations/express5';
import express, { type Request, type RequestHandler, type Response } from 'express';
import { GraphQLError, type OperationDefinitionNode } from 'graphql';
import type { Context } from '../../resolvers/context.js';
import { resolvers, typeDefs } from '../../resolvers/index.js';
import { FirmTrussError } from '../../src/core/error.js';
import type { Service } from '../../src/service/service.js';
import type { Authenticate, Rights } from './access.js';
import { cacheIds } from './cacheIds.js';
import { type Cost, planCost } from './cost.js';
import { disconnectSignal } from './disconnect.js';
import { DocumentCache } from './documentCache.js';
import { checkDocumentSize } from './documentSize.js';
import { embedderFor } from './encodedValues.js';
import { formatError } from './formatError.js';
import { guarded, scopedErrors } from './guard.js';
import type { Log } from './log.js';
import { abridge, faultInLongVariables } from './longStrings.js';
import type { Reporting } from './refusal.js';
import { MEGABYTE, overLimit, type RequestLimits, type ServerSettings } from './serverSettings.js';

interface Parts extends Reporting {
  readonly service: Service;
  readonly settings: ServerSettings;
  readonly authenticate: Authenticate;
  readonly log: Log;
  /** What Sandbox opens with. */
  readonly firstQuery: string;
}

/** An error may quote the request, such as the name of an operation that it lacks. */
const LONGEST_MESSAGE = 10_000;

/** Everything at /graphql: the API, and Sandbox for a browser. */
export async function startGraphql(parts: Parts): Promise<{ handlers: RequestHandler[]; stop(): Promise<void> }> {
  const { service, settings, authenticate, log, onFault, onError } = parts;
  const documents = new DocumentCache(settings.queryCacheMegabytes * MEGABYTE);
  const apollo = new ApolloServer<Context>({
    typeDefs,
    resolvers: guarded(resolvers, log),
    logger: log,
    documentStore: documents,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    // The limits on a query's size are checked on the text that the request holds.
    persistedQueries: false,
    formatError(formatted, thrown) {
      const error = formatError(formatted, thrown, onFault);
      onError(String(error.extensions?.code));
      return { ...error, message: abridge(error.message, LONGEST_MESSAGE) };
    },
    plugins: [
      admission(service, settings.limits),
      scopedErrors(),
      cacheIds(),
      settings.sandbox
        ? ApolloServerPluginLandingPageLocalDefault({ document: parts.firstQuery, embed: { runTelemetry: false } })
        : ApolloServerPluginLandingPageDisabled(),
      // These two would wrap every field's resolver.
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginInlineTraceDisabled(),
      // And these would call Apollo's servers wherever APOLLO_KEY happens to be set.
      ApolloServerPluginUsageReportingDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
    ],
  });
  await apollo.start();

  const readJson = express.json({ limit: settings.limits.bodyMegabytes * MEGABYTE });
  const read: RequestHandler = (request, response, next) => {
    response.setHeader('cache-control', 'no-store');
    // A browser that opens Sandbox cannot send a token. Should this be a query after all, its context asks for one.
    const page = settings.sandbox && request.method === 'GET' && request.accepts(['json', 'html']) === 'html';
    if (!page) response.locals.rights = authenticate(request);
    readJson(request, response, (error) => {
      request.body ??= {};
      const tooLarge = error?.type === 'entity.too.large';
      next(tooLarge ? overLimit(settings.limits, 'bodyMegabytes', "The request's body is too large") : error);
    });
  };

  async function context({ req, res }: { req: Request; res: Response }): Promise<Context> {
    try {
      const rights: Rights = res.locals.rights ?? authenticate(req);
      const text = req.method === 'GET' ? searchOf(req).get('query') : req.body.query;
      if (typeof text === 'string' && !documents.holds(text)) checkDocumentSize(text, settings.limits);
      return { service, signal: disconnectSignal(res), embed: embedderFor(res), rights };
    } catch (error) {
      throw error instanceof FirmTrussError ? refused(error) : error;
    }
  }

  return { handlers: [read, expressMiddleware(apollo, { context })], stop: () => apollo.stop() };
}

/** Refuses a valid operation that its client may not run, that costs too much, or whose long variables are bad. */
function admission(service: Service, limits: RequestLimits): ApolloServerPlugin<Context> {
  // Apollo keeps the documents that it has validated, so a plan lives as long as its query is in use.
  const plans = new WeakMap<OperationDefinitionNode, Cost>();
  const listener: GraphQLRequestListener<Context> = {
    async didResolveOperation({ schema, document, operation, request, contextValue }) {
      if (!operation) return;
      if (operation.operation === 'mutation' && contextValue.rights.barredFromWriting) {
        throw refused(new FirmTrussError('FORBIDDEN', contextValue.rights.barredFromWriting));
      }
      if (!schema.getRootType(operation.operation)) {
        throw refused(new FirmTrussError('BAD_USER_INPUT', 'There are no subscriptions. To follow a job, poll `job`.'));
      }
      const plan = plans.get(operation) ?? planCost(schema, document, operation, service.limits);
      plans.set(operation, plan);
      const cost = plan(request.variables ?? {});
      if (cost > limits.cost) {
        throw refused(overLimit(limits, 'cost', `Ask for smaller pages or fewer searches: the query costs ${cost}`));
      }
      const fault = faultInLongVariables(schema, operation, request.variables ?? {});
      if (fault) throw refused(new FirmTrussError('BAD_USER_INPUT', fault.message));
    },
  };
  return { requestDidStart: async () => listener };
}

function refused({ code, message }: FirmTrussError): GraphQLError {
  const status = code === 'UNAUTHENTICATED' ? 401 : code === 'FORBIDDEN' ? 403 : 400;
  return new GraphQLError(message, { extensions: { code, http: { status } } });
}

function searchOf({ url }: Request): URLSearchParams {
  return new URL(url, 'http://localhost').searchParams;
}

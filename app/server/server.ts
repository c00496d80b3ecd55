import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { ApolloServer } from '@apollo/server';
import { expressMiddleware } from '@as-integrations/express5';
import express from 'express';
import type { Context } from '../../resolvers/context.js';
import { resolvers, typeDefs } from '../../resolvers/index.js';
import type { Service } from '../../src/service/service.js';
import type { Environment } from '../environment.js';
import { errorFormatter } from './formatError.js';

export interface Server {
  /** With no slash at the end. */
  readonly url: string;
  /** Leaves the service open. */
  close(): Promise<void>;
}

/** Listens on `HOST` and `PORT`; port 0 takes a free one. */
export async function startServer(service: Service, env: Environment): Promise<Server> {
  const apollo = new ApolloServer<Context>({
    typeDefs,
    resolvers,
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    formatError: errorFormatter(console.error),
  });
  await apollo.start();
  const app = express();
  app.use(
    '/graphql',
    express.json({ limit: '16mb' }),
    expressMiddleware(apollo, { context: async () => ({ service }) }),
  );
  const http = createServer(app).listen(Number(env.PORT ?? 4000), env.HOST ?? '127.0.0.1');
  await once(http, 'listening');
  const { address, port } = http.address() as AddressInfo;
  return {
    url: `http://${address}:${port}`,
    async close() {
      await new Promise((resolve) => http.close(resolve));
      await apollo.stop();
    },
  };
}

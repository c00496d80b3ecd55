import { badInput } from '../../src/core/error.js';
import type { Environment } from '../environment.js';

export interface Connection {
  uri: string;
  username: string;
  password: string;
  database?: string;
}

const SCHEMES = ['bolt:', 'bolt+s:', 'bolt+ssc:', 'neo4j:', 'neo4j+s:', 'neo4j+ssc:'];

/** The user's own Neo4j, if `NEO4J_URI` names one. No message repeats the setting: it may hold a password. */
export function configuredConnection(env: Environment): Connection | undefined {
  const uri = env.NEO4J_URI?.trim();
  if (!uri) return undefined;
  if (uri.includes('@')) {
    throw badInput('NEO4J_URI must not hold a user name or password. Put them in NEO4J_USERNAME and NEO4J_PASSWORD.');
  }
  const url = URL.canParse(uri) ? new URL(uri) : undefined;
  if (!url?.hostname || !SCHEMES.includes(url.protocol)) {
    throw badInput(
      'NEO4J_URI must look like neo4j://host:7687, with one of the schemes neo4j, neo4j+s, neo4j+ssc, bolt, bolt+s and bolt+ssc.',
    );
  }
  if (url.pathname.length > 1) throw badInput('NEO4J_URI must not have a path. Name the database in NEO4J_DATABASE.');
  if (url.search && url.protocol.startsWith('bolt')) {
    throw badInput('NEO4J_URI may have a routing context (the part after "?") only with a neo4j scheme.');
  }
  return {
    uri,
    username: env.NEO4J_USERNAME || 'neo4j',
    password: env.NEO4J_PASSWORD ?? '',
    ...(env.NEO4J_DATABASE ? { database: env.NEO4J_DATABASE } : {}),
  };
}

export function loopbackConnection(port: number, password: string): Connection {
  return { uri: `bolt://127.0.0.1:${port}`, username: 'neo4j', password };
}

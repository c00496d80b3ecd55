// What the benchmarks that need Neo4j share.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { configuredConnection } from '../dist/app/neo4j/connection.js';
import { firmtruss, serveProcess } from '../test/support/command.js';
import { startNeo4j } from '../test/support/neo4jServer.js';
import { otherProgram } from '../test/support/stack.js';
import { writeGraph } from './generator.js';

/** A private Neo4j, or the scratch one that NEO4J_URI names: there, graphs called `bench …` stay for the next run. */
export async function withNeo4j(work, options) {
  const own = configuredConnection(process.env);
  const neo4j = own ? { connection: own, dispose() {} } : await startNeo4j(options);
  const plain = otherProgram(neo4j.connection);
  try {
    await work(neo4j.connection, plain);
  } finally {
    await plain.close();
    await neo4j.dispose();
  }
}

/** `firmtruss import`, timed from start to exit, with its peak memory. */
export async function importGraph(connection, name, ...args) {
  const { child, ended } = firmtruss(connection, ['import', name, ...args]);
  let peak = 0;
  const sampler = setInterval(() => {
    peak = peakMegabytes(child.pid) || peak;
  }, 200);
  const { milliseconds, result } = await timed(() => ended);
  clearInterval(sampler);
  if (result.code !== 0 && !result.stderr.includes('There is already a graph')) throw new Error(result.stderr);
  return { seconds: milliseconds / 1000, peak };
}

export function generatedName(edges) {
  return `bench generated ${edges}`;
}

/** Imports a made-up graph, and gives what that cost; nothing where it is there already. */
export async function importGenerated(connection, plain, edges) {
  const name = generatedName(edges);
  if ((await plain.run('MATCH (graph:_FirmTrussGraph {name: $name}) RETURN 1', { name })).length > 0) return null;
  const folder = mkdtempSync(join(tmpdir(), 'firmtruss-bench-'));
  try {
    writeGraph(join(folder, 'edges.txt'), { edges });
    return await importGraph(connection, name, join(folder, 'edges.txt'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** `firmtruss serve` in a process of its own, and a client that costs as little as HTTP allows. */
export async function withServer(connection, settings, work) {
  const { child, url, ended } = await serveProcess(connection, { FIRMTRUSS_TIMEOUT_SECONDS: '3600', ...settings });
  const agent = new Agent({ keepAlive: true });
  const ask = (query, variables) =>
    new Promise((resolve, reject) => {
      const options = { method: 'POST', agent, headers: { 'content-type': 'application/json' } };
      const sent = request(`${url}/graphql`, options, (response) => {
        const chunks = [];
        response.on('data', (chunk) => chunks.push(chunk));
        response.on('end', () => {
          const { data, errors } = JSON.parse(Buffer.concat(chunks));
          if (errors) reject(new Error(JSON.stringify(errors)));
          else resolve(data);
        });
      });
      sent.on('error', reject).end(JSON.stringify({ query, variables }));
    });
  try {
    return await work({ url, ask, peak: () => peakMegabytes(child.pid) });
  } finally {
    agent.destroy();
    child.kill('SIGINT');
    await ended;
  }
}

/** Linux only; elsewhere, and for a process that has ended, 0. */
function peakMegabytes(pid) {
  try {
    return Math.round(Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) / 1024);
  } catch {
    return 0;
  }
}

export async function timed(work) {
  const start = performance.now();
  const result = await work();
  return { milliseconds: performance.now() - start, result };
}

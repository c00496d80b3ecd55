import { once } from 'node:events';
import { request } from 'node:http';
import { connect, createServer } from 'node:net';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { importFiles } from './importFiles.js';
import { startStack } from './stack.js';

export const exampleFile = (name) => fileURLToPath(new URL(`../../examples/harbour-${name}.csv`, import.meta.url));

export function importExample(stack, name = 'example') {
  return importFiles(stack, name, [exampleFile('edges')], { attributes: exampleFile('people') });
}

/** A stack that ends with the running test. */
export async function stackForTest(connection, options) {
  const stack = await startStack(connection, options);
  onTestFinished(() => stack.close());
  return stack;
}

/** One request. Unlike `fetch`, it sends any Host and Origin. With a `query` it is a GraphQL POST. */
export async function send(url, { query, variables, headers, body, method } = {}) {
  const sent = query === undefined ? body : JSON.stringify({ query, variables });
  const asking = request(url, {
    method: method ?? (sent === undefined ? 'GET' : 'POST'),
    headers: { ...(query !== undefined && { 'content-type': 'application/json' }), ...headers },
  });
  const [response] = await once(asking.end(sent), 'response');
  const content = await text(response);
  const json = content && response.headers['content-type']?.includes('json') ? JSON.parse(content) : undefined;
  const [error] = json?.errors ?? [];
  const refusal = error && { status: response.statusCode, code: error.extensions.code, message: error.message };
  return { status: response.statusCode, headers: response.headers, text: content, json, refusal };
}

/** Holds each of a stack's searches just before its attempt starts, until `release()`. `large` sends it to a worker. */
export function holdSearches({ service }, { large = false } = {}) {
  const { runner } = service;
  const run = large ? runner.workers.run.bind(runner.workers) : runner.onMainThread.bind(runner);
  const gate = { held: [] };
  const released = new Promise((resolve) => {
    gate.release = resolve;
  });
  runner.onMainThread = (name, input, deadline) => {
    const task = released.then(() => run(name, input, deadline));
    gate.held.push({ input, signal: deadline.signal, task });
    return task;
  };
  onTestFinished(() => gate.release());
  return gate;
}

/** A way to the tests' Neo4j that hangs up on everyone unless it is `open`. */
export async function relayTo(connection) {
  const { hostname, port } = new URL(connection.uri);
  const sockets = new Set();
  const relay = { open: false };
  const server = createServer((near) => {
    if (!relay.open) return near.destroy();
    const far = connect(Number(port || 7687), hostname);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.on('error', () => {}).on('close', () => to.destroy());
      from.pipe(to);
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return Object.assign(relay, { port: server.address().port, uri: `bolt://127.0.0.1:${server.address().port}` });
}

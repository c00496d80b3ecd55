import { once } from 'node:events';
import { connect, createServer } from 'node:net';

const REQUESTS = { 1: 'HELLO', 15: 'RESET', 16: 'RUN', 17: 'BEGIN', 18: 'COMMIT', 63: 'PULL', 102: 'ROUTE' };
const [SUCCESS, RECORD, FAILURE] = [0x70, 0x71, 0x7f];
const IGNORED = Buffer.of(0xb0, 0x7e);

/**
 * A loopback proxy in front of Neo4j that counts what every driver of a server, on any thread, sends and receives.
 * Use `connection` in place of the real one. A statement is given as text with its parameters behind it, undecoded.
 *
 * - `onStatement(text)`, if set, is awaited before a statement is passed on.
 * - `onRequest({ type, text, transaction })` sees each request, with the statements since its BEGIN as one text. It may
 *   return a fault: `{ code, message }` to answer with that failure, or `{ reset: true }` to break the connection.
 *   With `done: true` Neo4j does the work first, and its answer is lost. `{ text }` is sent in the request's place.
 * - `members`, as `{ writers, readers }` of taps, is the cluster that a driver on `routed` is told of.
 */
export async function boltTap(real) {
  const { hostname, port } = new URL(real.uri);
  const sockets = new Set();
  let counts;
  const tap = {
    onStatement: undefined,
    onRequest: undefined,
    members: undefined,
    /** What `work` cost, and its `result`. */
    async measure(work) {
      const mine = { statements: [], rows: 0, bytesRead: 0 };
      counts = mine;
      const result = await work();
      counts = undefined;
      return { ...mine, result };
    },
    /** Breaks every connection, by this method of a socket. */
    hangUp(how) {
      for (const socket of sockets) if (!socket.destroyed) socket[how]();
    },
    async close() {
      for (const socket of sockets) socket.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };

  const server = createServer({ noDelay: true }, (driver) => {
    const neo4j = connect({ host: hostname, port: Number(port), noDelay: true });
    for (const [socket, other] of [
      [driver, neo4j],
      [neo4j, driver],
    ]) {
      sockets.add(socket);
      socket.on('error', () => {}).on('close', () => other.destroy());
    }
    const [fromDriver, fromNeo4j] = [messageReader(), messageReader()];
    /** For each request that is not yet answered: whether Neo4j has it, and what the driver gets `instead`. */
    const unanswered = [];
    let handshake = true;
    let failed = false;
    let transaction = '';
    let passed = Promise.resolve();

    const answer = (message) => (message === 'reset' ? driver.resetAndDestroy() : driver.write(framed(message)));
    const answerOwn = () => {
      while (unanswered[0]?.sent === false && !driver.destroyed) answer(unanswered.shift().instead);
    };

    async function pass(message) {
      const type = REQUESTS[message[1]];
      const text = message.toString('latin1');
      if (type === 'RUN') await tap.onStatement?.(String(message));
      if (type === 'BEGIN' || type === 'RESET') transaction = '';
      if (type === 'RUN') transaction += text;
      if (type === 'RESET') failed = false;
      const fault = (!failed && (await tap.onRequest?.({ type, text, transaction }))) || {};
      let instead = failed ? IGNORED : fault.reset ? 'reset' : fault.code && failure(fault);
      if (type === 'ROUTE' && tap.members) instead ??= routingTable(tap.members, real.database);
      failed ||= Boolean(fault.code || fault.reset);
      const sent = !instead || fault.done === true;
      unanswered.push({ sent, instead });
      if (sent) neo4j.write(framed(fault.text ? Buffer.from(fault.text, 'latin1') : message));
      answerOwn();
    }

    driver.on('data', (data) => {
      // The first message is HELLO, a one-field structure tagged 1. All that comes before is the handshake.
      const hello = handshake ? data.indexOf(Buffer.of(0xb1, 0x01)) : -1;
      if (handshake) neo4j.write(hello >= 2 ? data.subarray(0, hello - 2) : data);
      if (hello >= 2) handshake = false;
      for (const message of handshake ? [] : fromDriver(hello >= 2 ? data.subarray(hello - 2) : data)) {
        if (REQUESTS[message[1]] === 'RUN') counts?.statements.push(String(message));
        passed = passed.then(() => pass(message));
      }
    });
    neo4j.on('data', (data) => {
      if (handshake) return void driver.write(data);
      driver.cork();
      for (const message of fromNeo4j(data)) {
        if (driver.destroyed) return;
        if (message[1] === RECORD && counts) {
          counts.rows++;
          counts.bytesRead += message.length;
        }
        // An empty message only says that Neo4j is alive.
        answer(message.length === 0 || message[1] === RECORD ? message : (unanswered.shift()?.instead ?? message));
        answerOwn();
      }
      driver.uncork();
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const address = `127.0.0.1:${server.address().port}`;
  return Object.assign(tap, {
    address,
    connection: { ...real, uri: `bolt://${address}` },
    routed: { ...real, uri: `neo4j://${address}` },
  });
}

/** Bolt sends a message as chunks, each behind its 16-bit length, and ends it with an empty one. */
function messageReader() {
  let pending = Buffer.alloc(0);
  let chunks = [];
  return (data) => {
    const messages = [];
    pending = Buffer.concat([pending, data]);
    while (pending.length >= 2 && pending.length >= 2 + pending.readUInt16BE(0)) {
      const length = pending.readUInt16BE(0);
      if (length > 0) chunks.push(pending.subarray(2, 2 + length));
      else {
        messages.push(Buffer.concat(chunks));
        chunks = [];
      }
      pending = pending.subarray(2 + length);
    }
    return messages;
  };
}

function framed(message) {
  const parts = [];
  for (let start = 0; start < message.length; start += 0xffff) {
    const chunk = message.subarray(start, start + 0xffff);
    parts.push(Buffer.of(chunk.length >> 8, chunk.length), chunk);
  }
  return Buffer.concat([...parts, Buffer.of(0, 0)]);
}

function failure({ code, message = 'A made-up failure.' }) {
  return reply(FAILURE, { neo4j_code: code, message, gql_status: '50N42', description: message });
}

function routingTable({ writers, readers }, db = 'neo4j') {
  const servers = Object.entries({ WRITE: writers, READ: readers, ROUTE: [...writers, ...readers] }).map(
    ([role, taps]) => ({ role, addresses: taps.map(({ address }) => address) }),
  );
  return reply(SUCCESS, { rt: { ttl: 100, db, servers } });
}

function reply(tag, fields) {
  return Buffer.concat([Buffer.of(0xb1, tag), packed(fields)]);
}

/** As much of PackStream as those need: integers below 128, ASCII text, and lists and maps of fewer than 16. */
function packed(value) {
  if (typeof value === 'number') return Buffer.of(value);
  if (typeof value === 'string')
    return Buffer.concat([Buffer.of(0xd1, value.length >> 8, value.length), Buffer.from(value)]);
  if (Array.isArray(value)) return Buffer.concat([Buffer.of(0x90 + value.length), ...value.map(packed)]);
  return Buffer.concat([Buffer.of(0xa0 + Object.keys(value).length), ...Object.entries(value).flat().map(packed)]);
}

import { once } from 'node:events';
import { connect, createServer } from 'node:net';

const [RUN, RECORD] = [0x10, 0x71];

/**
 * A loopback proxy in front of Neo4j that counts what every driver of a server, on any thread, sends and receives.
 * Use `connection` in place of the real one. A statement is given as text with its parameters behind it, undecoded.
 * `onStatement`, if set, is awaited before one is passed on.
 */
export async function boltTap(real) {
  const { hostname, port } = new URL(real.uri);
  const sockets = new Set();
  let counts;
  const tap = {
    onStatement: undefined,
    /** What `work` cost, and its `result`. */
    async measure(work) {
      const mine = { statements: [], rows: 0, bytesRead: 0 };
      counts = mine;
      const result = await work();
      counts = undefined;
      return { ...mine, result };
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
    let handshake = true;
    let passed = Promise.resolve();
    driver.on('data', (data) => {
      // The first message is HELLO, a one-field structure tagged 1. All that comes before is the handshake.
      const hello = handshake ? data.indexOf(Buffer.of(0xb1, 0x01)) : -1;
      if (hello >= 2) handshake = false;
      const messages = handshake ? [] : fromDriver(hello >= 2 ? data.subarray(hello - 2) : data);
      const statements = messages.filter((message) => message[1] === RUN).map(String);
      counts?.statements.push(...statements);
      passed = passed.then(async () => {
        for (const text of statements) await tap.onStatement?.(text);
        neo4j.write(data);
      });
    });
    neo4j.on('data', (data) => {
      for (const message of handshake ? [] : fromNeo4j(data)) {
        if (!counts || message[1] !== RECORD) continue;
        counts.rows++;
        counts.bytesRead += message.length;
      }
      driver.write(data);
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return Object.assign(tap, { connection: { ...real, uri: `bolt://127.0.0.1:${server.address().port}` } });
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
      else if (chunks.length > 0) {
        messages.push(Buffer.concat(chunks));
        chunks = [];
      }
      pending = pending.subarray(2 + length);
    }
    return messages;
  };
}

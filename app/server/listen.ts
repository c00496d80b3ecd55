import { once } from 'node:events';
import { type AddressInfo, createServer, isIPv6, type Server } from 'node:net';
import { badInput, FirmTrussError, quote } from '../../src/core/error.js';

interface Address {
  readonly host: string;
  readonly port: number;
}

/** Returns the URL by which this machine reaches the server. */
export async function listen(server: Server, { host, port }: Address): Promise<string> {
  await once(server.listen(port, host), 'listening').catch((error) => {
    throw explained(error, { host, port });
  });
  const bound = server.address() as AddressInfo;
  const address = ['0.0.0.0', '::'].includes(bound.address) ? '127.0.0.1' : bound.address;
  return `http://${isIPv6(address) ? `[${address}]` : address}:${bound.port}`;
}

/** Throws what `listen` would, for a caller that has slow things to start first. */
export async function checkAddress(address: Address): Promise<void> {
  const probe = createServer((socket) => socket.destroy());
  await listen(probe, address);
  await once(probe.close(), 'close');
}

function explained(error: NodeJS.ErrnoException, { host, port }: Address): Error {
  if (error.code === 'EADDRINUSE') {
    const other = port < 65_535 ? port + 1 : 4000;
    return new FirmTrussError(
      'CONFLICT',
      `Port ${port} of ${host} is in use. Stop what listens there, or choose another, as with PORT=${other}.`,
    );
  }
  if (error.code === 'EACCES') return badInput(`This user may not listen on port ${port}. Choose another in PORT.`);
  return badInput(`HOST is ${quote(host)}, which this machine cannot listen on (${error.code}).`);
}

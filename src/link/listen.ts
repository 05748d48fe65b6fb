import { once } from 'node:events';
import { isIPv4, type AddressInfo, type Server } from 'node:net';
import { messageOf, UnmetError } from '../kernels/errors.js';

export function isLoopback(host: string): boolean {
  return host === 'localhost' || host === '::1' || (isIPv4(host) && host.startsWith('127.'));
}

/** Returns the port, which the system chooses if it is 0, or if it is taken and `anyIfTaken` is set. */
export async function listen(
  server: Server,
  name: string,
  host: string,
  port: number,
  anyIfTaken = false,
): Promise<number> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const isTaken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    if (isTaken && anyIfTaken) return listen(server, name, host, 0);
    throw new UnmetError(
      `${name} cannot listen on ${host} port ${port}: ${isTaken ? 'it is in use' : messageOf(error)}`,
    );
  }
  return (server.address() as AddressInfo).port;
}

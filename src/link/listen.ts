import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';
import { messageOf, UnmetError } from '../kernels/errors.js';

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

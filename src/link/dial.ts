import { connect } from 'node:net';
import type { LinkAddress } from './address.js';
import type { Dial } from './byte-stream.js';
import { serialDialer } from './serial-dial.js';
import { GREETING_BYTES, hasTelnetGreeting } from './telnet.js';
import { windowDialer } from './window/dial.js';

export function dialerFor(address: LinkAddress): Dial {
  switch (address.kind) {
    case 'serial':
      return serialDialer(address.path, address.baud);
    case 'tcp':
      return tcpDialer(address.host, address.port);
    case 'pcie':
      return windowDialer(address.path);
  }
}

function tcpDialer(host: string, port: number): Dial {
  return (events) => {
    const socket = connect({ host, port, noDelay: true }, () => {
      events.opened();
    });
    let opening = Buffer.alloc(0);
    socket.on('data', (bytes) => {
      if (opening.length < GREETING_BYTES) {
        opening = Buffer.concat([opening, bytes]).subarray(0, GREETING_BYTES);
        if (hasTelnetGreeting(opening)) {
          socket.destroy();
          events.closed(
            `${host}:${port} speaks telnet (RFC 2217), which alters binary data; set the serial server's port to raw TCP mode`,
          );
          return;
        }
      }
      events.received(bytes);
    });
    socket.on('error', (error: NodeJS.ErrnoException) => {
      events.closed(`${host}:${port}: ${error.code ?? error.message}`);
    });
    socket.on('close', () => {
      events.closed(`${host}:${port} closed the connection`);
    });
    return { write: (bytes) => void socket.write(bytes), close: () => void socket.destroy() };
  };
}

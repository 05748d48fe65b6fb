import { connect } from 'node:net';
import type { LinkAddress } from './address.js';
import type { Dial } from './byte-stream.js';
import { serialDialer } from './serial-dial.js';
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
    socket.on('data', (bytes) => {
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

import { SerialPort } from 'serialport';
import type { Dial } from './byte-stream.js';

/** Must run on the main thread: serialport in a worker takes the process down. */
export function serialDialer(path: string, baudRate: number): Dial {
  return (events) => {
    let isWanted = true;
    // Without hupcl, closing would drop DTR, which resets many boards.
    const port = new SerialPort({ path, baudRate, hupcl: false }, (error) => {
      if (error) events.closed(explainOpenFailure(path, error.message));
      else if (isWanted) events.opened();
      else port.close();
    });
    port.on('data', (bytes: Buffer) => {
      events.received(bytes);
    });
    port.on('error', (error: Error) => {
      events.closed(`${path}: ${error.message}`);
    });
    port.on('close', () => {
      events.closed(`${path} was closed or unplugged`);
    });
    return {
      write: (bytes) => void port.write(bytes),
      close() {
        isWanted = false;
        if (port.isOpen) port.close();
      },
    };
  };
}

function explainOpenFailure(path: string, message: string): string {
  if (message.includes('lock port')) return `${path} is held by another program`;
  if (message.includes('No such file')) return `${path} does not exist`;
  if (message.includes('Permission denied'))
    return `no permission to open ${path}; join the group that owns it`;
  return `cannot open ${path}: ${message}`;
}

import { createServer, type Socket } from 'node:net';
import type { LinkAddress } from '../link/address.js';
import { listen } from '../link/listen.js';
import { VirtualClock } from '../link/virtual-clock.js';
import { Emulator, type EmulatorOptions } from './emulator.js';
import { Pty } from './pty.js';

export interface RunningEmulator {
  /** Where a host finds it. */
  readonly address: LinkAddress;
  reboot(): void;
  stop(): void;
}

const MOST_SOCKET_BACKLOG_BYTES = 2 ** 22;

/**
 * Serves an emulator on a pty or a TCP port. A serial address with an empty path takes the pty's own name.
 *
 * The board runs on a virtual clock that is dragged along behind the real one. Its frames therefore keep
 * their length, and its events their order, however late this process wakes.
 */
export async function serveEmulator(
  options: Omit<EmulatorOptions, 'clock'>,
  address: LinkAddress,
): Promise<RunningEmulator> {
  const clock = new VirtualClock();
  const emulator = new Emulator({ ...options, clock });
  const startMs = performance.now();
  let timeout: NodeJS.Timeout | undefined;
  let pty: Pty | undefined;

  function catchUp(then?: () => void): void {
    clock.advanceTo(1000 * (performance.now() - startMs));
    then?.();
    clock.advanceTo(clock.nowUs());
    pty?.write();
    clearTimeout(timeout);
    const waitMs = clock.nextUs / 1000 - (performance.now() - startMs);
    timeout = setTimeout(catchUp, Math.max(1, pty?.hasUnsentBytes ? 1 : Math.floor(waitMs)));
  }

  function plugIn(send: (bytes: Uint8Array) => void): (bytes: Uint8Array) => void {
    const stream = emulator.attach(send);
    return (bytes) => {
      catchUp(() => {
        stream.write(bytes);
      });
    };
  }

  function running(served: LinkAddress, close: () => void): RunningEmulator {
    catchUp();
    return {
      address: served,
      reboot() {
        catchUp(() => {
          emulator.reboot();
        });
      },
      stop() {
        clearTimeout(timeout);
        close();
      },
    };
  }

  if (address.kind === 'serial') {
    pty = new Pty(
      address.path || undefined,
      plugIn((bytes) => pty?.write(bytes)),
    );
    return running({ ...address, path: pty.path }, () => pty?.close());
  }
  let current: Socket | undefined;
  const server = createServer({ noDelay: true }, (socket) => {
    // Like a terminal server, the newest connection takes the line.
    current?.destroy();
    current = socket;
    socket.on('error', () => socket.destroy());
    socket.on(
      'data',
      plugIn(
        (bytes) =>
          socket.writable && socket.writableLength < MOST_SOCKET_BACKLOG_BYTES && socket.write(bytes),
      ),
    );
  });
  const port = await listen(server, 'the emulator', address.host, address.port);
  return running({ ...address, port }, () => {
    current?.destroy();
    server.close();
  });
}

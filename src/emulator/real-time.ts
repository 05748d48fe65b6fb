import { randomInt } from 'node:crypto';
import { createServer, type Socket } from 'node:net';
import { loadToEmulate } from '../families/index.js';
import { InputError } from '../kernels/errors.js';
import type { LinkAddress } from '../link/address.js';
import { COMMAND, HEADER } from '../link/generated/registers.js';
import { listen } from '../link/listen.js';
import type { Report } from '../link/report-assembly.js';
import { VirtualClock } from '../link/virtual-clock.js';
import { CHUNK_LIMITS } from '../link/window/layout.js';
import { pollIntervalUs } from '../link/window/mapping.js';
import { ALL_ONES } from '../link/window/registers.js';
import { writeReport } from '../link/window/report.js';
import { Emulator, type EmulatorOptions } from './emulator.js';
import { Pty } from './pty.js';
import { createWindowFile } from './window-file.js';
import { WindowFront } from './window-front.js';
import { WindowLayout } from './window-layout.js';

export interface RunningEmulator {
  /** Where a host finds it. */
  readonly address: LinkAddress;
  reboot(): void;
  stop(): void;
}

type Options = Omit<EmulatorOptions, 'clock'>;
type Address<Kind> = Extract<LinkAddress, { kind: Kind }>;

const MOST_SOCKET_BACKLOG_BYTES = 2 ** 22;

/** Serves an emulator on a pty, a TCP port or a window file. A serial address with an empty path takes the pty's own name. */
export async function serveEmulator(options: Options, address: LinkAddress): Promise<RunningEmulator> {
  await loadToEmulate(options.description.geometry);
  if (address.kind === 'tcp') return serveTcp(options, address);
  return address.kind === 'serial' ? servePty(options, address) : serveWindow(options, address);
}

/**
 * The board runs on a virtual clock that is dragged along behind the real one. Its frames therefore keep
 * their length, and its events their order, however late this process wakes.
 */
class LiveEmulator {
  readonly emulator: Emulator;
  /** Asks for `catchUp` to be called again after this long. */
  wakeAfter = (delayUs: number): void => {
    clearTimeout(this.timeout);
    this.timeout = setTimeout(this.catchUp, Math.max(1, Math.floor(delayUs / 1000)));
  };
  private readonly clock = new VirtualClock();
  private readonly startMs = performance.now();
  private timeout: NodeJS.Timeout | undefined;

  constructor(options: Options) {
    // Boot ids must differ from one start to the next.
    this.emulator = new Emulator({ ...options, faultSeed: randomInt(2 ** 32), clock: this.clock });
  }

  readonly catchUp = (then?: () => void): void => {
    const { clock } = this;
    clock.advanceTo(this.elapsedUs());
    then?.();
    clock.advanceTo(clock.nowUs());
    this.wakeAfter(clock.nextUs - this.elapsedUs());
  };

  /** Returns what takes the host's bytes. */
  plugIn(send: (bytes: Uint8Array) => void): (bytes: Uint8Array) => void {
    const stream = this.emulator.attach(send);
    return (bytes) => {
      this.catchUp(() => {
        stream.write(bytes);
      });
    };
  }

  run(address: LinkAddress, close: () => void): RunningEmulator {
    this.catchUp();
    return {
      address,
      reboot: () => {
        this.catchUp(() => {
          this.emulator.reboot();
        });
      },
      stop: () => {
        clearTimeout(this.timeout);
        close();
      },
    };
  }

  private elapsedUs(): number {
    return 1000 * (performance.now() - this.startMs);
  }
}

function servePty(options: Options, address: Address<'serial'>): RunningEmulator {
  const live = new LiveEmulator(options);
  const pty: Pty = new Pty(
    address.path || undefined,
    live.plugIn((bytes) => {
      pty.write(bytes);
    }),
  );
  const { wakeAfter } = live;
  live.wakeAfter = (delayUs) => {
    pty.write();
    wakeAfter(pty.hasUnsentBytes ? 0 : delayUs);
  };
  return live.run({ ...address, path: pty.path }, () => {
    pty.close();
  });
}

async function serveTcp(options: Options, address: Address<'tcp'>): Promise<RunningEmulator> {
  const live = new LiveEmulator(options);
  let current: Socket | undefined;
  const server = createServer({ noDelay: true }, (socket) => {
    // Like a terminal server, the newest connection takes the line.
    current?.destroy();
    current = socket;
    socket.on('error', () => socket.destroy());
    socket.on(
      'data',
      live.plugIn(
        (bytes) =>
          socket.writable && socket.writableLength < MOST_SOCKET_BACKLOG_BYTES && socket.write(bytes),
      ),
    );
  });
  const port = await listen(server, 'the emulator', address.host, address.port);
  return live.run({ ...address, port }, () => {
    current?.destroy();
    server.close();
  });
}

function serveWindow(options: Options, address: Address<'pcie'>): RunningEmulator {
  const { corruptOneIn, dropOneIn, repeatOneIn } = options.faults;
  if (corruptOneIn ?? dropOneIn ?? repeatOneIn)
    throw new InputError('emulator.faults cannot damage bytes on a pcie: link, which has no line');
  const description = { ...options.description, limits: { ...options.description.limits, ...CHUNK_LIMITS } };
  const layout = new WindowLayout(description);
  const mapping = createWindowFile(address.path, layout.bytes);
  layout.describeIn(mapping);
  const takeReport = (report: Report): void => {
    writeReport(mapping, layout.report, report);
  };
  const live = new LiveEmulator({ ...options, description, takeReport });
  const front = new WindowFront(mapping, layout, live.emulator);
  const poll = (): void => {
    front.poll();
  };
  live.wakeAfter = (delayUs) => {
    mapping.wakeAfter(delayUs);
  };
  mapping.watch(
    [layout.command + COMMAND.doorbell],
    pollIntervalUs(description.geometry.frameNanoseconds),
    () => {
      live.catchUp(poll);
    },
  );
  live.catchUp(poll);
  return live.run(address, () => {
    mapping.write(HEADER.type, ALL_ONES);
    mapping.close();
  });
}

import type { Emulation, PlantedFaults } from '../contract/board.js';
import { partsIn } from '../families/index.js';
import { Random } from '../kernels/random.js';
import type { ByteStream, Dial } from '../link/byte-stream.js';
import type { Clock } from '../link/clock.js';
import type { BoardDescription } from '../protocol/messages.js';
import type { Arrivals } from '../traffic/arrivals.js';
import { Board, type Age, type BoardSurroundings } from './board.js';
import type { CellFollower } from './cell-follower.js';
import { damage, Line, type LineFaults } from './line.js';

export interface Faults extends LineFaults, PlantedFaults {
  readonly clockDriftPpm?: number | undefined;
  readonly age?: Age | undefined;
  readonly rebootEveryNanoseconds?: number | undefined;
}

export interface EmulatorOptions {
  readonly description: BoardDescription;
  readonly clock: Clock;
  readonly arrivals: Arrivals;
  readonly faults: Faults;
  readonly seed: number;
  /** For boot ids and the line's faults. Default: `seed`. */
  readonly faultSeed?: number | undefined;
  /** For data planes that make their own traffic, or are built to order. */
  readonly emulation?: Omit<Emulation, 'nowUs' | 'seed' | 'faults'>;
  readonly follower?: CellFollower | undefined;
  readonly takeReport?: BoardSurroundings['takeReport'];
  frameBegan?(frame: number, programCrc: number | undefined): void;
}

const SHUTDOWN_US = 10_000;
const BOOT_US = 50_000;
/** Real boards print on their line as they boot, and a host has to cope. */
const BOOT_BANNER = Buffer.from('heddle emulator booting\r\n');

/** A board with its power, its serial line with any faults, and a traffic source. */
export class Emulator {
  /** Undefined while it reboots. */
  board: Board | undefined;
  /** May be changed while it runs. Only the line's faults take effect at once; the others are read at each boot. */
  faults: Faults;
  private readonly random: Random;
  private readonly toHost: Line;
  private readonly toBoard: Line;
  private host: ((bytes: Uint8Array) => void) | undefined;
  private hasTraffic = false;

  constructor(private readonly options: EmulatorOptions) {
    const { clock, description, faults, seed } = options;
    const { linkBytesPerSecond } = description.limits;
    this.faults = faults;
    this.random = new Random(options.faultSeed ?? seed);
    this.toHost = new Line(clock, linkBytesPerSecond, (bytes) =>
      this.host?.(damage(bytes, this.faults, this.random)),
    );
    this.toBoard = new Line(clock, linkBytesPerSecond, (bytes) =>
      this.board?.receive(damage(bytes, this.faults, this.random)),
    );
    this.boot();
  }

  /** Plugs a host in, in place of any other. */
  attach(onBytes: (bytes: Uint8Array) => void): ByteStream {
    this.host = onBytes;
    return {
      write: (bytes) => {
        if (this.host === onBytes) this.toBoard.send(bytes);
      },
      close: () => {
        if (this.host === onBytes) this.host = undefined;
      },
    };
  }

  /** For a host on the same clock. */
  readonly dial: Dial = (events) => {
    this.options.clock.after(0, () => {
      events.opened();
    });
    return this.attach((bytes) => {
      events.received(bytes);
    });
  };

  /** Queues, counters, banks and the frame number are all lost. */
  reboot(): void {
    if (!this.board) return;
    this.board.powerOff();
    this.board = undefined;
    this.toHost.clear();
    this.options.clock.after(BOOT_US, () => {
      this.toHost.send(BOOT_BANNER);
      this.boot();
    });
  }

  private boot(): void {
    const { description, clock, arrivals, follower, seed } = this.options;
    const rebootAfter = (delayUs: number): void => {
      clock.after(delayUs, () => {
        if (this.board === board) this.reboot();
      });
    };
    const board: Board = new Board(description, {
      clock,
      random: this.random,
      clockDrift: (this.faults.clockDriftPpm ?? 0) / 1e6,
      emulation: { load: 0, ...this.options.emulation, seed, faults: this.faults },
      age: this.faults.age,
      follower,
      transmit: (bytes, isUrgent) => {
        this.toHost.send(bytes, isUrgent);
      },
      takeReport: this.options.takeReport,
      isLineBehind: () => this.toHost.hasBacklog,
      // Like a tester that waits for link-up, the source starts with the first program. It never stops.
      arrivals: (runsProgram) => {
        this.hasTraffic ||= runsProgram && partsIn(description.geometry).some(({ queues }) => queues);
        return this.hasTraffic ? arrivals.next() : undefined;
      },
      frameBegan: (frame, programCrc) => this.options.frameBegan?.(frame, programCrc),
      reboot: () => {
        rebootAfter(SHUTDOWN_US);
      },
    });
    this.board = board;
    if (this.faults.rebootEveryNanoseconds) rebootAfter(this.faults.rebootEveryNanoseconds / 1000);
  }
}

import type { Emulation } from '../contract/board.js';
import type { Random } from '../kernels/random.js';
import type { Clock, Timer } from '../link/clock.js';
import type { Report } from '../link/report-assembly.js';
import { reportMessages } from '../link/report-messages.js';
import { decodeHostMessage, encodeBoardMessage } from '../protocol/codec.js';
import { Deframer, frameMessage } from '../protocol/framing.js';
import {
  PROTOCOL_VERSION,
  type BoardDescription,
  type BoardMessage,
  type HostMessage,
  type Reply,
  type Request,
  type Status,
} from '../protocol/messages.js';
import { Banks, type BankAnswer } from './banks.js';
import type { CellFollower } from './cell-follower.js';
import { SwitchFabric, type Program } from './switch-fabric.js';

/** Where a board's counters stand at boot, so that a short run can cross 2^32, 2^53 or 2^64. */
export interface Age {
  readonly frames: number;
  readonly cells: bigint;
}

/** What a board is plugged into. */
export interface BoardSurroundings {
  readonly clock: Clock;
  readonly random: Random;
  /** How much faster than nominal the board's oscillator runs, as a share. */
  readonly clockDrift: number;
  readonly emulation: Omit<Emulation, 'nowUs'>;
  readonly age?: Age | undefined;
  readonly follower?: CellFollower | undefined;
  transmit(bytes: Uint8Array, isUrgent: boolean): void;
  /** If present, takes every report in place of the line, with or without a session. */
  readonly takeReport?: ((report: Report) => void) | undefined;
  /** Whether the last report is still waiting for the line. */
  isLineBehind(): boolean;
  /** The cells that arrive during a frame, if any do. */
  arrivals(runsProgram: boolean): Float64Array | undefined;
  frameBegan(frame: number, programCrc: number | undefined): void;
  reboot(): void;
}

interface HostSession {
  readonly id: number;
  readonly silenceUs: number;
  lastSequence: number;
  heardUs: number;
}

/** The firmware, from one boot to the next. It knows of the host only what `receive` is given. */
export class Board {
  readonly fabric: SwitchFabric;
  frame = 0;
  fallbackFrames = 0;
  private readonly bootId: number;
  private readonly bootUs: number;
  private readonly frameUs: number;
  private readonly banks: Banks<Program>;
  private readonly deframer: Deframer;
  private session: HostSession | undefined;
  private badMessages = 0;
  private timer: Timer;

  constructor(
    private readonly description: BoardDescription,
    private readonly surroundings: BoardSurroundings,
  ) {
    const { clock, random, clockDrift, follower, age } = surroundings;
    this.bootId = random.uint32();
    this.frameUs = description.geometry.frameNanoseconds / 1000 / (1 + clockDrift);
    this.frame = age?.frames ?? 0;
    this.bootUs = clock.nowUs() - this.frame * this.frameUs;
    const emulation = {
      ...surroundings.emulation,
      nowUs: () => (clock.nowUs() - this.bootUs) * (1 + clockDrift),
    };
    this.fabric = new SwitchFabric(description.geometry, follower, emulation);
    if (age) this.fabric.queues.startCountersAt(age.cells);
    this.banks = new Banks(description.limits, (bytes) => this.fabric.load(bytes));
    this.deframer = new Deframer(description.limits.messageBytes, {
      message: (bytes) => {
        this.onMessage(bytes);
      },
      discarded: () => this.badMessages++,
    });
    this.timer = this.awaitBoundary();
  }

  receive(bytes: Uint8Array): void {
    this.deframer.push(bytes);
  }

  powerOff(): void {
    this.timer.cancel();
  }

  private awaitBoundary(): Timer {
    const { clock } = this.surroundings;
    return clock.after(this.bootUs + (this.frame + 1) * this.frameUs - clock.nowUs(), () => {
      this.onBoundary();
    });
  }

  private onBoundary(): void {
    const { surroundings, session } = this;
    const finished = this.banks.committedFor(this.frame);
    if (!finished) this.fallbackFrames++;
    this.fabric.runFrame(this.frame, finished?.program, surroundings.arrivals(finished !== undefined));
    this.frame++;
    this.timer = this.awaitBoundary();
    const programCrc = this.banks.committedFor(this.frame)?.crc;
    surroundings.frameBegan(this.frame, programCrc);
    if (session && surroundings.clock.nowUs() - session.heardUs > session.silenceUs) this.session = undefined;
    if (surroundings.takeReport)
      surroundings.takeReport({ status: this.status(programCrc), tables: this.fabric.tables() });
    else if (this.session && !surroundings.isLineBehind()) this.report(this.session.id, programCrc);
  }

  private report(session: number, programCrc: number | undefined): void {
    const report = { status: this.status(programCrc), tables: this.fabric.tables() };
    for (const message of reportMessages(report, this.description.limits)) this.send(session, message);
  }

  private status(programCrc: number | undefined): Status {
    const { frame, fallbackFrames, badMessages } = this;
    return {
      kind: 'status',
      frame,
      programCrc,
      fallbackFrames,
      cells: this.fabric.queues.counters(),
      badMessages,
      parts: 0,
    };
  }

  private onMessage(bytes: Uint8Array): void {
    let message: HostMessage;
    try {
      message = decodeHostMessage(bytes);
    } catch {
      this.badMessages++;
      return;
    }
    const { session: id, sequence, request } = message;
    const nowUs = this.surroundings.clock.nowUs();
    if (id === this.session?.id) {
      // A repeat made by the line, since the host never uses a number twice.
      if (((sequence - this.session.lastSequence) | 0) <= 0) return;
      Object.assign(this.session, { lastSequence: sequence, heardUs: nowUs });
    } else if (request.kind === 'hello' && request.version === PROTOCOL_VERSION) {
      this.session = {
        id,
        silenceUs: 1000 * request.silenceMilliseconds,
        lastSequence: sequence,
        heardUs: nowUs,
      };
      this.banks.dropUncommitted();
    }

    const { frameSlots } = this.description.geometry;
    const elapsedSlots = Math.floor(((nowUs - this.bootUs) / this.frameUs - this.frame) * frameSlots);
    const slot = Math.max(0, Math.min(frameSlots - 1, elapsedSlots));
    this.send(id, { kind: 'reply', sequence, frame: this.frame, slot, ...this.answer(id, request) });
  }

  private answer(session: number, request: Request): BankAnswer & Pick<Reply, 'welcome'> {
    if (request.kind === 'hello') {
      const welcome = { ...this.description, version: PROTOCOL_VERSION, bootId: this.bootId };
      return { result: request.version === PROTOCOL_VERSION ? 'ok' : 'wrong-version', received: 0, welcome };
    }
    if (session !== this.session?.id || (request.kind === 'commit' && request.bootId !== this.bootId)) {
      return { result: 'no-session', received: 0 };
    }
    if (request.kind === 'write')
      return this.banks.write(this.frame, request.frame, request.offset, request.data);
    if (request.kind === 'commit')
      return this.banks.commit(this.frame, request.frame, request.length, request.crc);
    if (request.kind === 'reboot') this.surroundings.reboot();
    return { result: request.kind === 'unknown' ? 'unsupported' : 'ok', received: 0 };
  }

  private send(session: number, body: BoardMessage['body']): void {
    this.surroundings.transmit(frameMessage(encodeBoardMessage({ session, body })), body.kind === 'reply');
  }
}

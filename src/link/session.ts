import type { Reply, Welcome } from '../protocol/messages.js';
import { BoardClock } from './board-clock.js';
import type { Clock } from './clock.js';
import { ProgramTransfer, type TransferEvents } from './program-transfer.js';
import type { Requester } from './requester.js';

/** A board that has answered the handshake. It is dead once its link reports `down`. */
export class Session {
  readonly boardClock = new BoardClock();
  readonly frameUs: number;

  constructor(
    readonly board: Welcome,
    /** The frame in which the board answered. */
    readonly firstFrame: number,
    readonly requester: Requester,
    private readonly clock: Clock,
  ) {
    this.frameUs = board.geometry.frameNanoseconds / 1000;
  }

  /** The board's time now, in frames. */
  estimatedFrame(): number {
    return this.boardClock.boardUsAt(this.clock.nowUs()) / this.frameUs;
  }

  /** The moment of a reply, in frames. */
  timeOf({ frame, slot }: Reply): number {
    return frame + slot / this.board.geometry.frameSlots;
  }

  observeTime(reply: Reply, sentUs: number): void {
    this.boardClock.observe(sentUs, this.clock.nowUs(), this.timeOf(reply) * this.frameUs);
  }

  push(frame: number, program: Uint8Array, events: TransferEvents): ProgramTransfer {
    return new ProgramTransfer(this.requester, this.board, frame, program, events);
  }
}

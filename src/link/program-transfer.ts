import { crc32 } from '../protocol/crc32.js';
import type { Reply, Welcome } from '../protocol/messages.js';
import { chunkBytes } from '../protocol/wire-cost.js';
import type { Errand, Requester } from './requester.js';

export interface TransferEvents {
  /** The board's last word on the commit: anything but `incomplete` or `bad-crc`, which are retried. */
  ended(reply: Reply): void;
  retried(): void;
}

/** Writes one program and commits it, repairing losses until the board decides or the owner gives up. */
export class ProgramTransfer {
  readonly crc: number;
  private isActive = true;
  /** Only the newest commit may ask for a retry, or each slow reply would start one more. */
  private attempt = 0;

  constructor(
    private readonly requester: Requester,
    private readonly board: Welcome,
    private readonly frame: number,
    private readonly program: Uint8Array,
    private readonly events: TransferEvents,
  ) {
    this.crc = crc32(program);
    this.sendFrom(0);
  }

  abandon(): void {
    this.isActive = false;
  }

  private sendFrom(firstByte: number): void {
    const { frame, program, crc } = this;
    const attempt = ++this.attempt;
    const isWanted = (): boolean => this.isActive;
    const retryFrom = (offset: number): void => {
      if (!this.isActive || attempt !== this.attempt) return;
      this.events.retried();
      this.sendFrom(offset);
    };
    const errands: Errand[] = [];
    const step = chunkBytes(this.board.limits);
    for (let offset = firstByte; offset < program.length; offset += step) {
      errands.push({
        request: { kind: 'write', frame, offset, data: program.subarray(offset, offset + step) },
        isWanted,
      });
    }
    this.requester.send(...errands, {
      request: { kind: 'commit', frame, length: program.length, crc, bootId: this.board.bootId },
      isWanted,
      // A bare commit is the cheapest way to learn what is missing.
      unanswered: () => {
        retryFrom(program.length);
      },
      answered: (reply) => {
        if (reply.result === 'incomplete' || reply.result === 'bad-crc') {
          retryFrom(reply.received);
        } else if (this.isActive) {
          this.isActive = false;
          this.events.ended(reply);
        }
      },
    });
  }
}

import type { Random } from '../kernels/random.js';
import type { Clock } from '../link/clock.js';
import { wireMicroseconds } from '../protocol/wire-cost.js';

/** Each is the mean number of bytes between two such faults. */
export interface LineFaults {
  readonly corruptOneIn?: number | undefined;
  readonly dropOneIn?: number | undefined;
  /** Repeats the byte or, half the time, its whole burst, so that intact messages come twice as well. */
  readonly repeatOneIn?: number | undefined;
}

/** Applies the faults to a burst of bytes. */
export function damage(bytes: Uint8Array, faults: LineFaults, random: Random): Uint8Array {
  const { corruptOneIn = Infinity, dropOneIn = Infinity, repeatOneIn = Infinity } = faults;
  if (Math.min(corruptOneIn, dropOneIn, repeatOneIn) === Infinity) return bytes;
  const damaged: number[] = [];
  let copies = 1;
  for (const byte of bytes) {
    if (random.unit() * dropOneIn < 1) continue;
    damaged.push(random.unit() * corruptOneIn < 1 ? byte ^ (1 + random.below(255)) : byte);
    if (random.unit() * repeatOneIn >= 1) continue;
    if (random.unit() < 0.5) damaged.push(byte);
    else copies = 2;
  }
  return Uint8Array.from(copies === 1 ? damaged : damaged.concat(damaged));
}

const MOST_QUEUED_BYTES = 2 ** 24;

/** One direction of a serial line: bursts arrive in turn, each after the time that its bytes take. */
export class Line {
  private urgent: Uint8Array[] = [];
  private ordinary: Uint8Array[] = [];
  private queuedBytes = 0;
  private isBusy = false;

  /** A rate of 0 takes no time. */
  constructor(
    private readonly clock: Clock,
    private readonly linkBytesPerSecond: number,
    private readonly deliver: (bytes: Uint8Array) => void,
  ) {}

  get hasBacklog(): boolean {
    return this.ordinary.length > 0;
  }

  /** An urgent burst overtakes the ordinary ones that have not begun. */
  send(bytes: Uint8Array, isUrgent = false): void {
    if (this.queuedBytes + bytes.length > MOST_QUEUED_BYTES) return;
    this.queuedBytes += bytes.length;
    (isUrgent ? this.urgent : this.ordinary).push(bytes);
    if (!this.isBusy) this.sendNext();
  }

  clear(): void {
    this.urgent = [];
    this.ordinary = [];
    this.queuedBytes = 0;
  }

  private sendNext(): void {
    const bytes = this.urgent.shift() ?? this.ordinary.shift();
    this.isBusy = bytes !== undefined;
    if (!bytes) return;
    this.queuedBytes -= bytes.length;
    this.clock.after(wireMicroseconds(bytes.length, { linkBytesPerSecond: this.linkBytesPerSecond }), () => {
      this.deliver(bytes);
      this.sendNext();
    });
  }
}

import type { QueueObserver } from '../contract/queues.js';
import type { LineCounts } from '../contract/traffic-figures.js';

/** A tester's view of a board's queues: exactly what each port was offered, carried and lost, and how long queues wait. */
export class QueueWatch implements QueueObserver, LineCounts {
  frames = 0;
  /** The most frames in a row for which a queue has held cells and had no slot. */
  longestWaitFrames = 0;
  readonly offered: Float64Array;
  readonly carried: Float64Array;
  readonly lost: Float64Array;
  readonly queued: Float64Array;
  private readonly waitedFrames: Uint32Array;
  private readonly hadSlot: Uint8Array;

  constructor(private readonly ports: number) {
    const lines = (): Float64Array => new Float64Array(2 * ports);
    [this.offered, this.carried, this.lost, this.queued] = [lines(), lines(), lines(), lines()];
    this.waitedFrames = new Uint32Array(ports * ports);
    this.hadSlot = new Uint8Array(ports * ports);
  }

  served(input: number, output: number, slots: number, cells: number): void {
    if (slots > 0) this.hadSlot[input * this.ports + output] = 1;
    this.carried[input] += cells;
    this.carried[this.ports + output] += cells;
  }

  arrived(offered: Float64Array, accepted: Float64Array, levels: Uint32Array): void {
    const { ports, waitedFrames, hadSlot } = this;
    this.frames++;
    this.queued.fill(0);
    for (let input = 0, queue = 0; input < ports; input++) {
      for (let output = ports; output < 2 * ports; output++, queue++) {
        const isWaiting = levels[queue] > accepted[queue] && !hadSlot[queue];
        waitedFrames[queue] = isWaiting ? waitedFrames[queue] + 1 : 0;
        if (waitedFrames[queue] > this.longestWaitFrames) this.longestWaitFrames = waitedFrames[queue];
        addTo(this.offered, input, output, offered[queue]);
        addTo(this.lost, input, output, offered[queue] - accepted[queue]);
        addTo(this.queued, input, output, levels[queue]);
      }
    }
    hadSlot.fill(0);
  }
}

function addTo(lines: Float64Array, input: number, output: number, cells: number): void {
  lines[input] += cells;
  lines[output] += cells;
}

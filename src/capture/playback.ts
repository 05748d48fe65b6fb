import { isDeepStrictEqual } from 'node:util';
import { Breach, Missed } from '../hil/endings.js';
import { Probe, type Target } from '../hil/probe.js';
import { UnmetError } from '../kernels/errors.js';
import { crc32 } from '../protocol/crc32.js';
import type { Accepted } from './replay.js';

const MOST_TRIES = 20;

/** Has a live board run a capture's programs, one a frame and in their order. */
export class Playback {
  programs = 0;
  private readonly probe: Probe;
  private nextFrame: number | undefined;

  constructor(target: Target) {
    this.probe = new Probe(target);
  }

  /** Throws an UnmetError if the board is of another shape, or does not run the program. */
  async play({ board, frame: recordedFrame, program }: Accepted): Promise<void> {
    const { probe } = this;
    for (let tries = 1; ; tries++) {
      try {
        if (this.programs === 0) await probe.hello();
        if (!isDeepStrictEqual(probe.board.geometry, board.geometry))
          throw new UnmetError("the board's geometry is not that of the board in the capture");
        const frame = await probe.run(program, this.nextFrame);
        if ((await probe.reportOf(frame)).status.programCrc !== crc32(program))
          throw new Breach('it did not run it');
        this.nextFrame = frame + 1;
        this.programs++;
        return;
      } catch (error) {
        this.nextFrame = undefined;
        if (error instanceof Missed && tries < MOST_TRIES) continue;
        if (!(error instanceof Missed || error instanceof Breach)) throw error;
        throw new UnmetError(
          `the board failed on the program of the capture's frame ${recordedFrame}: ${error.message}`,
        );
      }
    }
  }

  close(): void {
    this.probe.close();
  }
}

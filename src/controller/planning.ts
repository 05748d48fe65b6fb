import type { Clock } from '../link/clock.js';
import type { BoardDescription } from '../protocol/messages.js';
import type { Commissioning, ControlSettings, Decider, FrameJob, Verdict } from './decider.js';

/** A `Decider` that answers later, in the order asked. */
export interface Planning {
  commission(board: BoardDescription, settings: ControlSettings, done: (result: Commissioning) => void): void;
  decide(job: FrameJob, done: (verdict: Verdict) => void): void;
}

/** For virtual time: decides on the spot, and answers after a modelled delay. */
export function inlinePlanning(decider: Decider, clock: Clock, delayUs: () => number): Planning {
  let busyUntilUs = 0;
  const answerLater = <T>(result: T, done: (result: T) => void): void => {
    busyUntilUs = Math.max(busyUntilUs, clock.nowUs()) + delayUs();
    clock.after(busyUntilUs - clock.nowUs(), () => {
      done(result);
    });
  };
  return {
    commission(board, settings, done) {
      answerLater(decider.commission(board, settings), done);
    },
    decide(job, done) {
      answerLater(decider.decide(job), done);
    },
  };
}

import type { Clock } from '../link/clock.js';
import type { Decider } from './decider.js';

export type Question = 'commission' | 'decide' | 'obey';

/** A `Decider` that answers later, in the order asked. */
export interface Planning {
  ask<Q extends Question>(
    question: Q,
    args: Parameters<Decider[Q]>,
    done: (answer: ReturnType<Decider[Q]>) => void,
  ): void;
}

export function answer(decider: Decider, question: Question, args: unknown[]): unknown {
  return (decider[question] as (...given: unknown[]) => unknown)(...args);
}

/** For virtual time: decides on the spot, and answers after a modelled delay. */
export function inlinePlanning(decider: Decider, clock: Clock, delayUs: () => number): Planning {
  let busyUntilUs = 0;
  return {
    ask(question, args, done) {
      const result = answer(decider, question, args);
      busyUntilUs = Math.max(busyUntilUs, clock.nowUs()) + delayUs();
      clock.after(busyUntilUs - clock.nowUs(), () => {
        done(result as never);
      });
    },
  };
}

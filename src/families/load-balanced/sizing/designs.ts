import { z } from 'zod';
import { integer, parseProblem } from '../../../contract/problem.js';
import { UnmetError } from '../../../kernels/errors.js';
import { largestWhere } from '../../../kernels/search.js';
import { runSwitch } from '../runs.js';
import { frameRetryThroughput } from './theory.js';

const SCHEME_QUESTION = z.strictObject({
  scheme: z.enum(['lb-frame-retry', 'lb-finite-central', 'mailbox']),
  throughput: z.number().gt(0).lt(1),
  ports: integer(2, 128).default(32),
});

export interface SchemeQuestion {
  scheme: 'lb-frame-retry' | 'lb-finite-central' | 'mailbox';
  /** On saturated uniform traffic. */
  throughput: number;
  /** Default 32. The answer for `lb-frame-retry` holds for any number. */
  ports?: number | undefined;
}

export interface SchemeAnswer {
  parameters: Record<string, number>;
  throughput: number;
  method: 'formula' | 'simulation';
}

/** The least frame, bin or number of tries that carries a throughput. */
export function sizeScheme(question: SchemeQuestion): SchemeAnswer {
  const { scheme, throughput: wanted, ports } = parseProblem(SCHEME_QUESTION, question);
  const simulate = (parameters: Record<string, number>, depth: number): number => {
    const slots = Math.max(10_000, 10 * ports * depth);
    const options = { pattern: 'saturated', slots, warmUpSlots: slots >> 1, check: false };
    return runSwitch(scheme, { ports, ...parameters }, options).throughput;
  };
  const least = (
    name: string,
    most: number,
    carried: (value: number) => number,
  ): [string, number, number] => {
    const value = largestWhere(most, (tried) => carried(tried) < wanted) + 1;
    if (value > most)
      throw new UnmetError(`${scheme} carries only ${carried(most).toFixed(3)} with ${name} at ${most}`);
    return [name, value, carried(value)];
  };
  const answer = ([name, value, throughput]: [string, number, number]): SchemeAnswer => ({
    parameters: { [name]: value },
    throughput,
    method: scheme === 'lb-frame-retry' ? 'formula' : 'simulation',
  });

  if (scheme === 'lb-frame-retry')
    return answer(least('frameSlots', 4096, (slots) => frameRetryThroughput(slots).exact));
  if (scheme === 'lb-finite-central')
    return answer(least('binCells', 63, (binCells) => simulate({ binCells }, binCells)));
  // More tries carry less again after a peak, and the fewest that are enough give the least delay.
  for (let forwardTries = 0, before = 0; ; forwardTries++) {
    const carried = simulate({ forwardTries }, 32);
    if (carried >= wanted) return answer(['forwardTries', forwardTries, carried]);
    if (carried <= before)
      throw new UnmetError(
        `mailbox carries at most ${before.toFixed(3)} with no resequencer; allow backwardTries`,
      );
    before = carried;
  }
}

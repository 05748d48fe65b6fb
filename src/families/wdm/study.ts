// OpCut under a crossbar's test traffic, so that a study can give it the same cells as the other schedulers.
import { LINE_PATTERNS, namedSource } from '../crossbar/patterns.js';
import type { GivenParameters } from '../../machines/setup.js';
import { prepareWdm, runPrepared, type WdmRun } from './runs.js';

export interface StudyOptions {
  readonly pattern: string;
  readonly load: number;
  readonly seed: number;
  readonly slots: number;
  /** Rates and means leave out this many of the first slots. */
  readonly warmUpSlots?: number;
  readonly check?: boolean;
}

export function studyOpCut(
  id: string,
  parameters: GivenParameters,
  { pattern, load, seed, slots, warmUpSlots = 0, check = true }: StudyOptions,
): {
  offeredLoad: number;
  throughput: number;
  meanDelaySlots: number | null;
  violation: WdmRun['violation'];
} {
  const prepared = prepareWdm(id, parameters, { slots, check });
  const { wanted, fibres, totals, offeredByClass, departedByWavelength } = prepared.runner.ledger;
  const cells = namedSource(LINE_PATTERNS, fibres, pattern, seed, load);
  const inputs = { offer: (input: number, output: number) => (wanted[input] = output) };
  const source = (slot: number): void => {
    if (slot === warmUpSlots)
      for (const counts of [totals, offeredByClass, departedByWavelength]) counts.fill(0);
    wanted.fill(-1);
    cells(slot, inputs);
  };
  const { violation } = runPrepared({ ...prepared, source });
  const [portSlots, delivered] = [fibres * (slots - warmUpSlots), departedByWavelength[0]];
  return {
    offeredLoad: offeredByClass[0] / portSlots,
    throughput: delivered / portSlots,
    meanDelaySlots: delivered === 0 ? null : totals[0] / delivered,
    violation,
  };
}

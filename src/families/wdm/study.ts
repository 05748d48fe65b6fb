// OpCut under the shared patterns, so that a study can give it the same cells as the other schedulers.
import type { StudyOptions, StudyRun } from '../../machines/design.js';
import { pairFlows } from '../../machines/flows.js';
import { patternSource } from '../../machines/patterns.js';
import type { GivenParameters } from '../../machines/setup.js';
import { prepareWdm, runPrepared } from './runs.js';

export function studyOpCut(
  id: string,
  parameters: GivenParameters,
  { pattern, load, seed, slots, warmUpSlots = 0, check = true }: StudyOptions,
): StudyRun {
  const prepared = prepareWdm(id, parameters, { slots, check });
  const { wanted, fibres, totals, offeredByClass, departedByWavelength } = prepared.machine.ledger;
  const cells = patternSource({ ports: fibres, flows: pairFlows(fibres) }, pattern, seed, load);
  const source = (slot: number): void => {
    if (slot === warmUpSlots)
      for (const counts of [totals, offeredByClass, departedByWavelength]) counts.fill(0);
    cells(slot, wanted);
    // A pair's flow is input × fibres + output, and an idle input's -1 stays.
    for (let input = 0; input < fibres; input++) wanted[input] %= fibres;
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

import { CHANG_LEE } from '../../../contract/sources.js';
import { BRANCH, DUE } from '../../../machines/cells.js';
import { FLOW_TABLE, flowListOf, requireAdmissible, tableFlows, type Flow } from '../../../machines/flows.js';
import { count, type Setup } from '../../../machines/setup.js';
import { PORTS, type SwitchDesign } from '../design.js';
import {
  DeadlineSwitch,
  firstStageBounds,
  FLOW_ENTRIES,
  requireEntries,
  SPREADING_CELLS,
  termsOf,
} from '../logic/deadline-switch.js';
import { NEVER_DUE } from '../logic/ledger.js';
import { atMost, fitsIn, outputCells } from '../memories.js';

const listOf = ({ parameters, table }: Setup): Flow[] => flowListOf(parameters.ports, table);

/** From a cell's target to when it has surely crossed the second fabric. */
function transitSlots(setup: Setup): number {
  const { firstStageSlots, secondStageSlots } = termsOf(setup);
  return firstStageSlots + secondStageSlots;
}

const lagOf = (setup: Setup): number => transitSlots(setup) + termsOf(setup).atOutput - 1;

/** The reserved cells at an output, and all that its best-effort flows may have inside. */
function outputBound(setup: Setup): number {
  const { secondStageSlots, atOutput } = termsOf(setup);
  const unreserved = new Int32Array(setup.parameters.ports);
  for (const { outputs, rate } of listOf(setup))
    for (const output of outputs) unreserved[output] += Number(rate.numerator === 0);
  return secondStageSlots + atOutput - 1 + Math.max(...unreserved) * setup.parameters.flowCells;
}

export const guaranteedRate: SwitchDesign = {
  id: 'lb-guaranteed-rate',
  summary:
    'Reserves a rate for each flow, and serves the earliest eligible cell first. Multicast and best effort.',
  guarantee: 'A cell leaves within (N-1)L+(N+1)M-1 slots of its target, however much other flows oversend.',
  source: CHANG_LEE,
  parameters: [
    PORTS,
    FLOW_ENTRIES,
    count('flowCells', 'the most cells inside for one flow and output', 1, 2 ** 17, (parameters, table) =>
      Math.min(2 ** 17, lagOf({ parameters, table }) + 16),
    ),
    SPREADING_CELLS,
    outputCells((parameters, table) => outputBound({ parameters, table })),
  ],
  table: FLOW_TABLE,
  sample: { ports: 4, flows: '0>1@1/2 0>2,3@1/4 1>0@2/3 2>1,2@1/2 3>0@1/3 3>3' },
  validate(setup) {
    requireEntries(setup);
    requireAdmissible(listOf(setup), 'output');
  },
  flows: tableFlows,
  // Each flow has its own room, so one that oversends cannot keep another's cells out.
  memory: ({ parameters: { flowEntries, flowCells, inputCells, outputCells } }) => ({
    totalCells: flowEntries * flowCells,
    flowEntries,
    flowCells,
    inputCells,
    outputCells,
  }),
  bounds: (setup) => [
    ...firstStageBounds(setup),
    fitsIn('outputCells', outputBound(setup)),
    atMost('lagSlots', lagOf(setup)),
  ],
  rules: (setup) => ({
    isRoundRobin: true,
    reserved: { rates: listOf(setup).map(({ rate }) => rate), mostTransitSlots: transitSlots(setup) },
  }),
  create(ledger, setup) {
    const { words, meters, state, entries } = ledger;
    const list = listOf(setup);
    // Each branch's clock, in whole slots and in parts of a slot of one over its rate's numerator.
    const [whole, parts] = [state.int32(entries), state.int32(entries)];
    return new DeadlineSwitch(ledger, {
      centreHoldSlots: termsOf(setup).firstStageSlots,
      outputHoldSlots: transitSlots(setup),
      stamp(cell, flow) {
        const { numerator, denominator } = list[flow].rate;
        if (numerator === 0) return (words[cell + DUE] = NEVER_DUE);
        const branch = words[cell + BRANCH];
        const isBehind = whole[branch] < meters.slot;
        const total = (isBehind ? 0 : parts[branch]) + denominator;
        whole[branch] = (isBehind ? meters.slot : whole[branch]) + Math.floor(total / numerator);
        parts[branch] = total % numerator;
        return (words[cell + DUE] = whole[branch] - Number(parts[branch] === 0));
      },
    });
  },
};

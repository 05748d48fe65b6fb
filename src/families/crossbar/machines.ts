import { DESCRIPTOR_BYTES } from '../../machines/cells.js';
import type { MachineDesign } from '../../machines/design.js';
import { CELL_FAULTS } from '../../machines/meters.js';
import type { Runs } from '../../machines/runs.js';
import type { CrossbarDesign } from './design.js';
import { VOCABULARY } from './events.js';
import { CrossbarMachine, patternsOf } from './machine.js';
import { DESIGNS } from './policies/index.js';
import { RUN_OPTIONS, runCrossbar, RUNNABLE_DESIGNS, traceCrossbar } from './runs.js';

export function machineDesignOf(design: CrossbarDesign): MachineDesign {
  const { remedy } = design;
  return {
    ...design,
    ...VOCABULARY,
    noun: 'switch',
    isSwitch: true,
    faults: CELL_FAULTS,
    patterns: patternsOf(design),
    ...(remedy && { lockUpRemedy: ({ parameters }) => remedy(parameters) }),
    sramBytes: ({ parameters }) => DESCRIPTOR_BYTES * parameters.ports * parameters.inputCells,
    start: (setup, fault) => new CrossbarMachine(design, setup, fault),
    study: (parameters, options) => runCrossbar(design.id, parameters, options),
  };
}

/** Lets another family's arbiter run on this crossbar, and `runCrossbar` find it. */
export function registerArbiter(design: CrossbarDesign): MachineDesign {
  RUNNABLE_DESIGNS.push(design);
  return machineDesignOf(design);
}

export const CROSSBAR_RUNS: Runs = { options: RUN_OPTIONS, run: runCrossbar, trace: traceCrossbar };

export const MACHINES = DESIGNS.map(machineDesignOf);

import { DESCRIPTOR_BYTES } from '../../machines/cells.js';
import type { MachineDesign } from '../../machines/design.js';
import { CELL_FAULTS } from '../../machines/meters.js';
import { PATTERN_NAMES } from '../../machines/patterns.js';
import { VOCABULARY } from './events.js';
import { SwitchMachine } from './machine.js';
import { DESIGNS } from './policies/index.js';
import { runSwitch } from './runs.js';

export const MACHINES = DESIGNS.map((design): MachineDesign => ({
  ...design,
  ...VOCABULARY,
  noun: 'switch',
  isSwitch: true,
  faults: CELL_FAULTS,
  patterns: PATTERN_NAMES,
  ...(design.remedy && { lockUpRemedy: design.remedy }),
  sramBytes: (setup) => DESCRIPTOR_BYTES * design.memory(setup).totalCells,
  start: (setup, fault) => new SwitchMachine(design, setup, fault),
  study: (parameters, options) => runSwitch(design.id, parameters, options),
}));

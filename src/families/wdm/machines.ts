import type { MachineDesign } from '../../machines/design.js';
import { CELL_FAULTS } from '../../machines/meters.js';
import type { WdmDesign } from './design.js';
import { VOCABULARY } from './events.js';
import { WdmMachine } from './machine.js';
import { PATTERNS } from './patterns.js';
import { DESIGNS } from './policies/index.js';
import { studyOpCut } from './study.js';

export function machineDesignOf(design: WdmDesign): MachineDesign {
  const { remedy } = design;
  const isSwitch = design.parameters.some(({ name }) => name === 'ports');
  return {
    ...design,
    ...VOCABULARY,
    noun: isSwitch ? 'switch' : 'interconnect',
    isSwitch,
    faults: CELL_FAULTS,
    patterns: Object.keys(PATTERNS),
    ...(remedy !== undefined && { lockUpRemedy: () => remedy }),
    bounds({ parameters }) {
      const { mostSlots } = design.rules(parameters);
      return mostSlots === undefined ? [] : [{ gauge: 'delaySlots', safe: mostSlots, isProven: true }];
    },
    sramBytes: (setup) => 4 * new WdmMachine(design, setup).state.words,
    inputs: ({ parameters: { ports, fibres, wavelengths } }) => (isSwitch ? ports : fibres * wavelengths),
    start: (setup, fault) => new WdmMachine(design, setup, fault),
    study: (parameters, options) => studyOpCut(design.id, parameters, options),
  };
}

export const MACHINES = DESIGNS.map(machineDesignOf);

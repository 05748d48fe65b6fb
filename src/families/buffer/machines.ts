import type { MachineDesign } from '../../machines/design.js';
import type { BufferDesign } from './design.js';
import { VOCABULARY } from './events.js';
import { BufferMachine } from './machine.js';
import { configurable } from './parameters.js';
import { DESIGNS } from './policies/index.js';

export function machineDesignOf(design: BufferDesign): MachineDesign {
  return {
    ...design,
    ...VOCABULARY,
    ...configurable(design),
    noun: 'buffer',
    isSwitch: false,
    patterns: Object.keys(design.patterns),
    sramBytes: ({ parameters }) => design.sramBytes(parameters),
    start: ({ parameters }, fault) => new BufferMachine(design, parameters, fault),
  };
}

export const MACHINES = DESIGNS.map(machineDesignOf);

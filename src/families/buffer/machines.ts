// The buffer designs as the supervisor sees them.
import { packOrders, readingsOf, type Orders, type Readings } from '../../machines/supervision/orders.js';
import type { SlotSystem } from '../../machines/design.js';
import type { BufferDesign, Parameters } from './design.js';
import { DESIGNS } from './designs.js';
import { EVENT_KINDS } from './events.js';
import type { Fault } from './instruments.js';
import { configurable } from './parameters.js';
import { replayWindow } from './replay.js';
import { Runner, type Source } from './machine.js';

const IDLE: Source = () => undefined;

function machineOf(design: BufferDesign): SlotSystem {
  return {
    ...design,
    ...configurable(design),
    noun: 'buffer',
    isSwitch: false,
    eventKinds: EVENT_KINDS,
    failureKinds: ['miss', 'overflow', 'stall'],
    patterns: Object.keys(design.patterns),
    sramBytes: ({ parameters }) => design.sramBytes(parameters),
    replay: ({ parameters }, window) => replayWindow(design, parameters, window),
    start({ parameters }, fault) {
      const runner = new Runner(design, parameters, fault as Fault | undefined);
      return {
        state: runner.state,
        meters: runner.instruments,
        pattern(name, seed) {
          const source = name === '' ? IDLE : runner.pattern(name, seed);
          return (slots) => {
            runner.run(source, slots);
          };
        },
      };
    },
  };
}

export const BUFFER_MACHINES = DESIGNS.map(machineOf);

export function packSupervision(
  orders: Omit<Orders, 'system' | 'setup'> & { design: BufferDesign; parameters: Parameters },
): Uint8Array {
  const { design, parameters } = orders;
  return packOrders({ ...orders, system: machineOf(design), setup: { parameters, table: [] } });
}

export function unpackReadings(table: Uint32Array): Readings {
  return readingsOf(EVENT_KINDS, table);
}

import { CHANG_LEE } from '../../../contract/sources.js';
import { count } from '../../../machines/setup.js';
import { PORTS, type SwitchDesign } from '../design.js';
import { CentralQueues } from '../logic/central-queues.js';
import { facing } from '../logic/frame-spreading.js';
import { DirectOutputs } from '../logic/outputs.js';
import { centralMemory, QUEUE_CELLS, spreadAtOnce } from './lb-basic.js';

/** The fabrics step every F slots, and in between each port fans out over the F banks that it faces. */
export function bankOf(ports: number, banksPerPort: number, slot: number, port: number): number {
  return facing(ports, Math.floor(slot / banksPerPort), port) * banksPerPort + (slot % banksPerPort);
}

export const slowMemory: SwitchDesign = {
  id: 'lb-slow-memory',
  summary: 'The basic switch on FN central banks, each F times slower.',
  guarantee: 'A bank is written at most once, and read at most once, in any F slots.',
  source: CHANG_LEE,
  parameters: [PORTS, count('banksPerPort', 'F', 1, 256, 4), QUEUE_CELLS],
  sample: { ports: 4, banksPerPort: 2, queueCells: 32 },
  memory: (setup) => centralMemory(setup.parameters.ports ** 2 * setup.parameters.banksPerPort, setup),
  bounds: () => [],
  rules: ({ parameters: { banksPerPort } }) => ({
    holdSlots: banksPerPort,
    banks: banksPerPort,
    keepsOrder: false,
    mayLose: true,
    most: { inputSlots: 0 },
  }),
  create(ledger, { parameters: { banksPerPort, queueCells } }) {
    const { ports, meters } = ledger;
    const [banks, outputs] = [new CentralQueues(ledger, 1, ports * banksPerPort), new DirectOutputs(ledger)];
    return {
      step(arrivals) {
        for (let input = 0; input < ports; input++) {
          const bank = bankOf(ports, banksPerPort, meters.slot, input);
          if (arrivals[input] >= 0) spreadAtOnce(ledger, banks, arrivals[input], bank, queueCells);
        }
        for (let output = 0; output < ports; output++) {
          banks.forward(bankOf(ports, banksPerPort, meters.slot, output), output, outputs);
          ledger.measure(output);
        }
      },
    };
  },
};

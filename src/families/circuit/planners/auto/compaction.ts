import type { Circuit, Configuration } from '../../../../contract/schedule.js';
import type { SparseMatrix } from '../../../../kernels/sparse-matrix.js';
import type { Setup } from '../policy.js';

/**
 * Turns configurations into circuits for ports that switch on their own. Each circuit is cut to the cells
 * that it carries and moved as early as its ports allow, and a pair that stays connected pays no new set-up.
 */
export class Compaction {
  private readonly waiting: Float64Array;
  private readonly busyUntil: Float64Array;
  private readonly lastCircuit: Int32Array;

  constructor(private readonly setup: Setup) {
    this.waiting = new Float64Array(setup.ports ** 2);
    this.busyUntil = new Float64Array(2 * setup.ports);
    this.lastCircuit = new Int32Array(2 * setup.ports);
  }

  compact(
    demand: SparseMatrix,
    planes: readonly { configurations: Configuration[] }[],
  ): { circuits: Circuit[] }[] {
    demand.toDense(this.waiting);
    return planes.map(({ configurations }) => ({ circuits: this.compactPlane(configurations) }));
  }

  private compactPlane(configurations: readonly Configuration[]): Circuit[] {
    const { ports, reconfigSlots, switching } = this.setup;
    const { waiting } = this;
    const outputSetupSlots = switching === 'per-input' ? 0 : reconfigSlots;
    const busyUntil = this.busyUntil.fill(0);
    const lastCircuit = this.lastCircuit.fill(-1);
    const circuits: Circuit[] = [];
    for (const configuration of configurations) {
      for (let input = 0; input < ports; input++) {
        const output = configuration.outputs[input];
        const slots = output < 0 ? 0 : Math.min(configuration.slots, waiting[input * ports + output]);
        if (slots === 0) continue;
        waiting[input * ports + output] -= slots;
        if (lastCircuit[input] < 0 || lastCircuit[input] !== lastCircuit[ports + output]) {
          const start = Math.max(
            busyUntil[input] + reconfigSlots,
            busyUntil[ports + output] + outputSetupSlots,
          );
          lastCircuit[input] = lastCircuit[ports + output] =
            circuits.push({ input, output, start, slots: 0 }) - 1;
        }
        const circuit = circuits[lastCircuit[input]];
        circuit.slots += slots;
        busyUntil[input] = busyUntil[ports + output] = circuit.start + circuit.slots;
      }
    }
    return circuits;
  }
}

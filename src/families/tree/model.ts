import type { Geometry, Section, Tables } from '../../contract/board.js';
import type { DataPlane } from '../../contract/driver.js';
import type { Queues } from '../../contract/queues.js';
import { InputError } from '../../kernels/errors.js';
import { transferViolations } from './checker-frames.js';
import type { RoundTablePart } from './part.js';
import { RoundCodec } from './rounds.js';

/** A crossbar that is scheduled in rounds, as the emulator runs it. */
export class RoundTableModel implements DataPlane {
  private readonly codec: RoundCodec;

  constructor(
    private readonly geometry: Geometry,
    part: RoundTablePart,
    private readonly queues: Queues,
  ) {
    this.codec = new RoundCodec(geometry, part);
  }

  load(sections: readonly Section[]): () => void {
    const { pps, topUp, transfers } = this.codec.unpack(sections);
    const promised = new Float64Array(this.geometry.ports ** 2);
    for (const violation of transferViolations(
      transfers,
      pps,
      promised.map(() => Infinity),
      promised,
    ))
      throw new InputError(violation);
    return () => {
      for (const { outputs, packets } of transfers) {
        outputs.forEach((output, input) => {
          if (output >= 0) this.queues.serve(input, output, topUp ? pps : packets[input]);
        });
      }
    };
  }

  /** Every rotation, for an equal share of the frame. */
  playFallback(): void {
    const { ports, frameSlots } = this.geometry;
    for (let pair = 0; pair < ports * ports; pair++)
      this.queues.serve(Math.floor(pair / ports), pair % ports, Math.floor(frameSlots / ports));
  }

  tables(): Tables {
    return { 'queue-cells': this.queues.cells };
  }
}

import type { Section, Tables } from '../../../contract/board.js';
import type { DataPlane } from '../../../contract/driver.js';
import type { Queues } from '../../../contract/queues.js';
import { InputError } from '../../../kernels/errors.js';
import { inspectTable } from '../checker.js';
import type { CircuitBoard } from '../part.js';
import { playFallback } from './fallback.js';
import { TableCodec } from './table.js';

/** A circuit fabric as the emulator runs it. Cells move only while a circuit is lit. */
export class CircuitModel implements DataPlane {
  private readonly codec: TableCodec;
  private readonly scratch: Float64Array;

  constructor(
    private readonly board: CircuitBoard,
    private readonly queues: Queues,
  ) {
    this.codec = new TableCodec(board);
    this.scratch = new Float64Array(board.ports ** 2);
  }

  load(sections: readonly Section[]): () => void {
    const { queues } = this;
    const table = this.codec.unpack(sections);
    const { violations } = inspectTable(table, this.board, this.scratch);
    if (violations.length > 0) throw new InputError(violations[0]);
    return () => {
      for (const plane of table.planes) {
        if ('circuits' in plane) {
          for (const { input, output, slots } of plane.circuits) queues.serve(input, output, slots);
          continue;
        }
        for (const { slots, outputs } of plane.configurations) {
          for (let input = 0; input < outputs.length; input++) {
            if (outputs[input] >= 0) queues.serve(input, outputs[input], slots);
          }
        }
      }
      for (const { input, output, cells } of table.packetGrants ?? [])
        queues.serveBeside(input, output, cells);
    };
  }

  tables(): Tables {
    return { 'queue-cells': this.queues.cells };
  }

  playFallback(frame: number): void {
    const { queues } = this;
    playFallback(this.board, frame, queues.serve.bind(queues), queues.serveBeside.bind(queues));
  }
}

import type { Geometry, Section, Tables } from '../../contract/board.js';
import type { DataPlane } from '../../contract/driver.js';
import type { Queues } from '../../contract/queues.js';
import type { SlotTablePart } from './part.js';
import { PatchCodec, type Rows } from './patch.js';

/** A slot table as the emulator runs it. The table outlives each program, so reservations hold with no host. */
export class SlotTableModel implements DataPlane {
  private readonly codec: PatchCodec;
  private rows: Rows;
  private hash: number;
  /** Slots of the frames so far in which no pass of the table has begun. */
  private spareSlots = 0;

  constructor(
    private readonly geometry: Geometry,
    private readonly part: SlotTablePart,
    private readonly queues: Queues,
  ) {
    this.codec = new PatchCodec(geometry.ports, part.slots);
    this.rows = this.codec.empty();
    this.hash = this.codec.hashOf(this.rows);
  }

  load(sections: readonly Section[]): () => void {
    const patch = this.codec.unpack(sections);
    return () => {
      const patched = patch && patch.hash !== this.hash ? this.codec.apply(this.rows, patch) : undefined;
      if (patch && patched) [this.rows, this.hash] = [patched, patch.hash];
      this.playFallback();
    };
  }

  playFallback(): void {
    this.spareSlots += this.geometry.frameSlots;
    const passes = Math.ceil(this.spareSlots / this.part.slots);
    this.spareSlots -= passes * this.part.slots;
    for (const outputs of this.rows) {
      outputs.forEach((output, input) => {
        if (output >= 0) this.queues.serve(input, output, passes);
      });
    }
  }

  tables(): Tables {
    return { 'table-hash': Uint32Array.of(this.hash) };
  }
}

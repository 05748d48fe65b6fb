import { Fifos, OUTPUT } from '../../../machines/cells.js';
import { count } from '../../../machines/setup.js';
import { CENTRAL_CELLS } from '../events.js';
import { facing } from './frame-spreading.js';
import type { Ledger } from './ledger.js';

export const FRAME_SLOTS = count(
  'frameSlots',
  'F, the slots of a frame and the cells of a bin',
  1,
  2 ** 12,
  8,
);

/**
 * Central buffers for fabrics that step once a frame. Each has two blocks with a bin for every output. One block
 * fills while the other drains, and they change places as the buffer meets input 0.
 */
export class FrameBins {
  private readonly bins: Fifos;

  constructor(
    private readonly ledger: Ledger,
    private readonly frameSlots: number,
  ) {
    this.bins = new Fifos(ledger.state, ledger.cells, 2 * ledger.ports ** 2);
  }

  /** The centre that a port meets in this frame. */
  centreOf(port: number): number {
    return facing(this.ledger.ports, Math.floor(this.ledger.meters.slot / this.frameSlots), port);
  }

  hasRoom(centre: number, cell: number): boolean {
    return this.bins.length(this.binOf(centre, 0, this.ledger.words[cell + OUTPUT])) < this.frameSlots;
  }

  put(centre: number, cell: number): void {
    const { words, meters } = this.ledger;
    meters.gauge(CENTRAL_CELLS, this.bins.push(this.binOf(centre, 0, words[cell + OUTPUT]), cell));
  }

  /** One slot of the second fabric. */
  drain(): void {
    const { ledger, bins } = this;
    for (let output = 0; output < ledger.ports; output++) {
      const centre = this.centreOf(output);
      const bin = this.binOf(centre, 1, output);
      if (bins.length(bin) > 0) {
        const cell = bins.pop(bin);
        ledger.cross(cell, centre);
        ledger.depart(cell);
      }
      ledger.measure(output);
    }
  }

  /** `role` is 0 for the block that is filling, and 1 for the other. */
  private binOf(centre: number, role: number, output: number): number {
    const { ports, meters } = this.ledger;
    const swaps = Math.floor((Math.floor(meters.slot / this.frameSlots) + ports - centre) / ports);
    return (2 * centre + ((swaps + role) & 1)) * ports + output;
  }
}

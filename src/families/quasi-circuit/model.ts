import type { Emulation, Geometry, Section, Tables } from '../../contract/board.js';
import type { DataPlane } from '../../contract/driver.js';
import type { Queues } from '../../contract/queues.js';
import { sum } from '../../kernels/arrays.js';
import { Random } from '../../kernels/random.js';
import { countOf, emptyFrames, Links, type Element } from './element.js';
import type { PolicerCodec } from './policers.js';
import { createBenes } from './policies/qc-benes.js';
import { Resequenced, type Splitter } from './policies/qc-clos.js';

const MOST_CELLS_A_FRAME = 2 ** 18;

/** A Benes quasi-circuit switch behind policers, as the emulator runs it. Every cell goes through every stage. */
export class QuasiCircuitModel implements DataPlane {
  private readonly levels: Links[];
  private readonly ingress: Links;
  private readonly splitter: Splitter = { splitting: 'per-switch' };
  private readonly element: Element;
  private readonly random: Random;
  /** What each input and then each output was offered in the last frame, after the policers. */
  private readonly portCells: Uint32Array;
  private rates: Uint32Array = new Uint32Array(0);
  private hash = 0;
  private offered = 0;
  private delivered = 0;
  private policed = 0;

  constructor(
    private readonly geometry: Geometry,
    private readonly codec: PolicerCodec,
    queues: Queues,
    private readonly emulation: Emulation,
  ) {
    this.levels = Array.from({ length: codec.levels }, () => new Links(geometry.lineCells));
    this.ingress = new Links(geometry.lineCells);
    this.element = new Resequenced(createBenes(this.levels, this.splitter, ({ output }) => output));
    this.random = new Random(emulation.seed);
    this.portCells = new Uint32Array(2 * geometry.ports);
    queues.include(() => ({
      offered: BigInt(this.offered),
      delivered: BigInt(this.delivered),
      dropped: BigInt(this.policed + this.overflowed),
      queued: BigInt(this.element.heldPackets()),
    }));
  }

  private get overflowed(): number {
    return this.levels.reduce((total, { droppedCells }) => total + droppedCells, this.ingress.droppedCells);
  }

  /** The section may be left out, and then nothing changes. */
  load(sections: readonly Section[]): (frame: number) => void {
    const policers = this.codec.unpack(sections);
    return (frame) => {
      if (policers) {
        ({ rates: this.rates, hash: this.hash, splitting: this.splitter.splitting } = policers);
        policers.capacities.forEach((cells, level) => (this.levels[level + 1].capacity = cells));
      }
      this.playFallback(frame);
    };
  }

  /** The toggles need no host. Each policed pair offers the emulated load times its rate, give or take a quarter. */
  playFallback(arrivalFrame: number): void {
    const { ports } = this.geometry;
    const { portCells, rates } = this;
    const load = Math.min(this.emulation.load, MOST_CELLS_A_FRAME / sum(rates));
    const inputs = emptyFrames(ports);
    portCells.fill(0);
    rates.forEach((rate, flow) => {
      const [input, output] = [Math.floor(flow / ports), flow % ports];
      const cells = Math.floor(rate * load * (0.75 + this.random.unit() / 2));
      const passed = Math.min(rate, cells);
      for (let cell = 0; cell < passed; cell++)
        inputs[input].push({ serial: this.offered + cell, flow, arrivalFrame, input, output });
      this.offered += cells;
      this.policed += cells - passed;
      portCells[input] += passed;
      portCells[ports + output] += passed;
    });
    for (const links of this.levels) links.peakCells = 0;
    this.delivered += countOf(this.element.step(inputs.map((packets) => this.ingress.carry(packets))));
  }

  tables(): Tables {
    const peaks = this.levels.map(({ peakCells }) => peakCells);
    return {
      'link-counts': Uint32Array.of(this.hash, this.policed, this.overflowed, ...peaks, ...this.portCells),
    };
  }
}

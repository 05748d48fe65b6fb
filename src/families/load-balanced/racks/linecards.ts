import type { CellCounters, Geometry } from '../../../contract/board.js';
import type { Random } from '../../../kernels/random.js';
import { pairFlows } from '../../../machines/flows.js';
import { ARRIVAL, DEPART, LOSS, OUTPUT_CELLS, REFUSAL, REORDERED_CELLS } from '../events.js';
import { CentralQueues } from '../logic/central-queues.js';
import { FoffOutputs } from '../logic/foff-outputs.js';
import { deliverFrame, FrameTimedSwitch, type Paths, type Spreading } from '../logic/frame-spreading.js';
import { InputQueues } from '../logic/input-queues.js';
import { Ledger } from '../logic/ledger.js';
import { fullFramesFirst } from '../policies/foff.js';
import type { LightPaths } from './light-paths.js';

/**
 * A real router moves millions of cells in each of the host's frames. The emulator keeps up with 16 cards at 128
 * slots a frame. Past that it runs fewer of the router's frames of N slots, with fewer cells in each.
 */
const MOST_SLOTS = 128;
const MOST_PORT_FRAMES = 1024;
const MOST_PORT_ARRIVALS = 2 ** 15;
const CELLS = 2 ** 17;

/** The emulated linecards of a chassis, which run FOFF over whatever paths they are given. */
export class Linecards implements Paths {
  private readonly ports: number;
  private paths: LightPaths | undefined;
  private readonly parts: Spreading & { readonly outputs: FoffOutputs };
  private readonly logic: FrameTimedSwitch;
  private nextSender = 0;
  private spareSlots = 0;

  constructor(
    private readonly geometry: Geometry,
    private readonly load: number,
    private readonly random: Random,
  ) {
    const ports = (this.ports = geometry.ports);
    const memory = { totalCells: CELLS, inputCells: CELLS, outputCells: CELLS };
    const ledger = new Ledger(ports, pairFlows(ports), memory);
    const inputs = new InputQueues(ledger);
    this.parts = {
      ledger,
      inputs,
      centres: new CentralQueues(ledger),
      outputs: new FoffOutputs(ledger, 1, this),
      choose: (input) => fullFramesFirst(inputs, input),
    };
    this.logic = new FrameTimedSwitch(this.parts, this);
  }

  usableFrom(input: number, output: number, centre: number): number {
    return this.paths?.usableFrom(input, output, centre) ?? -1;
  }

  /** One of the host's frames, under uniform traffic between the epoch's cards. */
  run(takesArrivals: boolean): void {
    const cards = this.paths?.ports ?? [];
    const { ledger, inputs } = this.parts;
    if (cards.length === 0) return;
    const slots = this.spareSlots + Math.min(this.geometry.lineCells, Math.max(MOST_SLOTS, cards.length));
    const frames = Math.min(Math.floor(slots / cards.length), Math.floor(MOST_PORT_FRAMES / this.ports));
    const arrivals = Math.min(cards.length ** 2, Math.floor(MOST_PORT_ARRIVALS / this.ports));
    this.spareSlots = slots % cards.length;
    for (let frame = 0; frame < frames; frame++) {
      for (let left = takesArrivals ? arrivals : 0; left > 0; left--) {
        const input = cards[(this.nextSender = (this.nextSender + 1) % cards.length)];
        const output = cards[this.random.below(cards.length)];
        if (this.random.unit() >= this.load) continue;
        const flow = input * this.ports + output;
        const hasRoom = inputs.fifos.length(flow) < this.geometry.queueCells;
        const cell = ledger.admit(flow, hasRoom && this.usableFrom(input, output, 0) >= 0);
        if (cell >= 0) inputs.push(cell);
      }
      this.logic.spreadFrame();
      deliverFrame(this.parts, cards.length);
    }
  }

  /** Holds the inputs while everything beyond them leaves. */
  drain(): void {
    const { counts } = this.parts.ledger.meters;
    for (let before = -1, moves = 0; moves !== before; moves = counts.reduce((a, b) => a + b)) {
      before = moves;
      deliverFrame(this.parts, this.parts.inputs.centres);
    }
  }

  /**
   * FOFF's pointers count modulo N, and a lost cell would block its flow for ever. So whenever the paths change,
   * what is beyond the inputs is dropped and counted, and both ends of every flow start again at centre 0.
   */
  restart(paths: LightPaths): void {
    const { ledger, inputs, centres, outputs } = this.parts;
    this.paths = paths;
    for (let output = 0; output < this.ports; output++) {
      for (let at = centres.nextHolding(output, 0); at >= 0; at = centres.nextHolding(output, at))
        ledger.lose(centres.pop(at, output), at);
    }
    outputs.restart(paths.ports.length);
    inputs.restart(paths.ports.length, (input, output) => paths.usableFrom(input, output, 0) >= 0);
    ledger.meters.peaks[OUTPUT_CELLS] = 0;
  }

  counts(): { resequencerCells: number; flushedCells: number; reorderedCells: number } {
    const { peaks, counts } = this.parts.ledger.meters;
    return {
      resequencerCells: peaks[OUTPUT_CELLS],
      flushedCells: counts[LOSS],
      reorderedCells: peaks[REORDERED_CELLS],
    };
  }

  /** `queued` is what the memory holds, so that a cell which is lost uncounted breaks the balance. */
  cells(): CellCounters {
    const { meters, cells } = this.parts.ledger;
    const { counts } = meters;
    return {
      offered: BigInt(counts[ARRIVAL] + counts[REFUSAL]),
      delivered: BigInt(counts[DEPART]),
      dropped: BigInt(counts[LOSS] + counts[REFUSAL]),
      queued: BigInt(cells.used),
    };
  }
}

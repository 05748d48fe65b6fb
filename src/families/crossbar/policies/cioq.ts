import { CHANG_LEE } from '../../../contract/sources.js';
import { CENTRE, DUE, INPUT, OUTPUT } from '../../../machines/cells.js';
import { choice, count, type Parameters } from '../../../machines/setup.js';
import { COMMON, NO_LAG, SAMPLE, type CrossbarDesign } from '../design.js';
import type { CrossbarLogic, Ledger } from '../logic/ledger.js';

/** The field in which a waiting cell keeps its thread: the cells ahead of it in its input's list. */
const THREAD = CENTRE;

/** Ordered lists of cells, each in a memory of its own. */
class CellLists {
  readonly lengths: Int32Array;
  private readonly cells: Int32Array;

  constructor(
    { state, ports }: Ledger,
    private readonly room: number,
  ) {
    this.lengths = state.int32(ports);
    this.cells = state.int32(ports * room);
  }

  isInRange(): boolean {
    return this.lengths.every((length) => length >= 0 && length <= this.room);
  }

  at(list: number, place: number): number {
    return this.cells[list * this.room + place];
  }

  insert(list: number, place: number, cell: number): void {
    const base = list * this.room;
    this.cells.copyWithin(base + place + 1, base + place, base + this.lengths[list]++);
    this.cells[base + place] = cell;
  }

  remove(list: number, place: number): number {
    const [base, cell] = [list * this.room, this.at(list, place)];
    this.cells.copyWithin(base + place, base + place + 1, base + this.lengths[list]--);
    return cell;
  }
}

class CioqSwitch implements CrossbarLogic {
  /** Each input's cells, by priority. */
  private readonly atInput: CellLists;
  /** Each output's cells, by stamp: those still at the inputs, and those in its buffer. */
  private readonly awaited: CellLists;
  private readonly buffered: CellLists;
  /** In a matching: the place in `awaited` of each output's latest proposal, and the cell that each input holds. */
  private readonly proposals: Int32Array;
  private readonly held: Int32Array;

  constructor(
    private readonly ledger: Ledger,
    private readonly parameters: Parameters,
  ) {
    const { ports, inputCells, queueCells } = parameters;
    this.atInput = new CellLists(ledger, inputCells);
    this.awaited = new CellLists(ledger, ports * Math.min(queueCells, inputCells));
    this.buffered = new CellLists(ledger, ports * Math.min(queueCells, inputCells));
    this.proposals = new Int32Array(ports);
    this.held = new Int32Array(ports);
  }

  isInRange(): boolean {
    return [this.atInput, this.awaited, this.buffered].every((lists) => lists.isInRange());
  }

  offer(input: number, output: number): void {
    const { atInput, awaited } = this;
    const cell = this.ledger.take(input, output);
    if (cell < 0) return;
    // Its stamp is the latest so far, so everything in its output's buffer is its cushion.
    const cushion = this.parameters.insertion === 0 ? this.buffered.lengths[output] : Infinity;
    const place = Math.min(cushion, atInput.lengths[input]);
    atInput.insert(input, place, cell);
    this.renumber(input, place);
    awaited.insert(output, awaited.lengths[output], cell);
  }

  step(): void {
    const { ledger, buffered, awaited } = this;
    const { words, ports } = ledger;
    for (let phase = 0; phase < this.parameters.speedup; phase++) {
      this.matchStably();
      for (let input = 0; input < ports; input++)
        if (this.held[input] >= 0) this.transfer(input, this.held[input], phase);
    }
    for (let output = 0; output < ports; output++) {
      if (buffered.lengths[output] === 0) continue;
      // Without the guarantee an older cell may still be at its input, and then the output waits for it.
      if (
        awaited.lengths[output] === 0 ||
        words[buffered.at(output, 0) + DUE] < words[awaited.at(output, 0) + DUE]
      )
        ledger.depart(buffered.remove(output, 0));
    }
  }

  /** Gale and Shapley over cells: outputs propose by stamp, and an input keeps the cell earliest in its list. */
  private matchStably(): void {
    const { awaited, proposals, held } = this;
    const { words, ports } = this.ledger;
    proposals.fill(-1);
    held.fill(-1);
    for (let first = 0; first < ports; first++) {
      for (let output = first; output >= 0 && ++proposals[output] < awaited.lengths[output];) {
        const cell = awaited.at(output, proposals[output]);
        const rival = held[words[cell + INPUT]];
        if (rival >= 0 && words[rival + THREAD] < words[cell + THREAD]) continue;
        held[words[cell + INPUT]] = cell;
        output = rival < 0 ? -1 : words[rival + OUTPUT];
      }
    }
  }

  private transfer(input: number, cell: number, phase: number): void {
    const { ledger, buffered } = this;
    const { words } = ledger;
    const output = words[cell + OUTPUT];
    this.atInput.remove(input, words[cell + THREAD]);
    this.renumber(input, words[cell + THREAD]);
    this.awaited.remove(output, this.proposals[output]);
    let place = buffered.lengths[output];
    while (place > 0 && words[buffered.at(output, place - 1) + DUE] > words[cell + DUE]) place--;
    buffered.insert(output, place, cell);
    ledger.cross(cell, phase);
  }

  private renumber(input: number, from: number): void {
    const { atInput, ledger } = this;
    for (let place = from; place < atInput.lengths[input]; place++)
      ledger.words[atInput.at(input, place) + THREAD] = place;
  }
}

const isExact = ({ speedup, insertion }: Parameters): boolean => speedup >= 2 && insertion === 0;

export const cioq: CrossbarDesign = {
  id: 'cioq',
  summary: 'Combined input and output queues: critical cells first, and stable matchings.',
  guarantee: 'Emulates the output-buffered switch exactly, cell for cell, with a speedup of 2.',
  source: CHANG_LEE,
  parameters: [
    ...COMMON,
    count('speedup', 'matchings in a slot', 1, 8, 2),
    choice('insertion', "where an arrival joins its input's list; the tail shows why that matters", [
      'critical-first',
      'tail',
    ]),
  ],
  sample: SAMPLE,
  takesBursts: false,
  bounds: ({ parameters }) => [
    { parameter: 'speedup', safe: 2, isProven: true },
    ...(isExact(parameters) ? NO_LAG : []),
  ],
  rules: (parameters) => ({ fabric: 'matchings', count: parameters.speedup, isExact: isExact(parameters) }),
  create: (ledger, parameters) => new CioqSwitch(ledger, parameters),
};

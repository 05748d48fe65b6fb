// What the designs with deterministic bounds share: per-flow spreading, and stages that serve by time stamp.
import { UnmetError } from '../../../kernels/errors.js';
import { Fifos, INDEX, OUTPUT, STAMP } from '../../../machines/cells.js';
import { crowding, flowListOf } from '../../../machines/flows.js';
import { count, type Bound, type ParameterSpec, type Setup } from '../../../machines/setup.js';
import { CENTRAL_CELLS } from '../events.js';
import { atMost, fitsIn, IN_ORDER, inputCells } from '../memories.js';
import { facing } from './frame-spreading.js';
import { NEVER_DUE, type Ledger, type SwitchLogic } from './ledger.js';
import { SequencedOutputs } from './outputs.js';

export const NO_HOLD = -Infinity;

export interface Deadlines {
  /** Stamps each copy as it arrives. */
  stamp(cell: number, flow: number): number;
  /** How long after its stamp a cell may leave its centre, and its output. */
  readonly centreHoldSlots: number;
  readonly outputHoldSlots: number;
}

/** L, M and d₁, and the two products that every bound is made of. */
export function termsOf({ parameters: { ports }, table }: Setup): {
  atInput: number;
  atOutput: number;
  firstStageSlots: number;
  secondStageSlots: number;
} {
  const { atInput, atOutput } = crowding(ports, table);
  return { atInput, atOutput, firstStageSlots: (ports - 1) * atInput, secondStageSlots: ports * atOutput };
}

const branchesOf = (ports: number, table: Setup['table']): number =>
  flowListOf(ports, table).reduce((total, { outputs }) => total + outputs.length, 0);

export const FLOW_ENTRIES = count(
  'flowEntries',
  'the room in the flow table; a flow takes one entry for each output',
  1,
  2 ** 16,
  ({ ports }, table) => branchesOf(ports, table),
);

export const SPREADING_CELLS: ParameterSpec = inputCells(
  ({ ports }, table) => ports * crowding(ports, table).atInput,
);

export function requireEntries({ parameters: { ports, flowEntries }, table }: Setup): void {
  const needed = branchesOf(ports, table);
  if (needed > flowEntries)
    throw new UnmetError(`the flows need ${needed} entries, but flowEntries is ${flowEntries}`);
}

export function firstStageBounds(setup: Setup): Bound[] {
  const { atInput, firstStageSlots } = termsOf(setup);
  return [
    IN_ORDER,
    fitsIn('inputCells', setup.parameters.ports * atInput),
    atMost('inputSlots', firstStageSlots),
  ];
}

/** For each place: cells in order of their stamps, and best-effort cells behind them. */
class StampQueues {
  private readonly fifos: Fifos;

  constructor(
    private readonly ledger: Ledger,
    places: number,
    private readonly holdSlots: number,
  ) {
    this.fifos = new Fifos(ledger.state, ledger.cells, 2 * places);
  }

  /** Returns the length of the queue that it joined. */
  add(place: number, cell: number): number {
    return this.fifos.insertBy(
      STAMP,
      2 * place + Number(this.ledger.words[cell + STAMP] === NEVER_DUE),
      cell,
    );
  }

  /** -1 if nothing may go now. */
  next(place: number): number {
    const { fifos } = this;
    const head = fifos.head(2 * place);
    if (head >= 0 && this.ledger.words[head + STAMP] + this.holdSlots <= this.ledger.meters.slot)
      return fifos.pop(2 * place);
    return fifos.length(2 * place + 1) > 0 ? fifos.pop(2 * place + 1) : -1;
  }
}

/** A plain FIFO behind the resequencer would let single cells pass their bound, so the line goes by stamp. */
class StampOutputs extends SequencedOutputs {
  private readonly lines: StampQueues;

  constructor(ledger: Ledger, holdSlots: number) {
    super(ledger);
    this.lines = new StampQueues(ledger, ledger.ports, holdSlots);
  }

  override release(output: number): boolean {
    const cell = this.lines.next(output);
    if (cell >= 0) this.ledger.depart(cell);
    return cell >= 0;
  }

  protected override queue(cell: number, output: number): void {
    this.lines.add(output, cell);
  }
}

export class DeadlineSwitch implements SwitchLogic {
  /** At each input, a FIFO for each centre. */
  private readonly inputs: Fifos;
  private readonly centres: StampQueues;
  private readonly outputs: StampOutputs;

  constructor(
    private readonly ledger: Ledger,
    private readonly deadlines: Deadlines,
  ) {
    const { state, cells, ports } = ledger;
    this.inputs = new Fifos(state, cells, ports * ports);
    this.centres = new StampQueues(ledger, ports * ports, deadlines.centreHoldSlots);
    this.outputs = new StampOutputs(ledger, deadlines.outputHoldSlots);
  }

  step(arrivals: Int32Array): void {
    const { ledger, outputs } = this;
    const { ports, meters } = ledger;
    for (let input = 0; input < ports; input++) if (arrivals[input] >= 0) this.admit(input, arrivals[input]);
    for (let input = 0; input < ports; input++) this.spread(input, facing(ports, meters.slot, input));
    for (let output = 0; output < ports; output++) {
      const centre = facing(ports, meters.slot, output);
      const cell = this.centres.next(centre * ports + output);
      if (cell >= 0 && ledger.cross(cell, centre)) outputs.take(cell);
      outputs.release(output);
      ledger.measure(output);
    }
  }

  private admit(input: number, flow: number): void {
    const { words, ports } = this.ledger;
    const first = this.ledger.admit(flow);
    for (let copy = first; copy >= 0; copy = this.ledger.siblingOf(copy))
      words[copy + STAMP] = this.deadlines.stamp(copy, flow);
    if (first >= 0) this.inputs.push(input * ports + (words[first + INDEX] % ports), first);
  }

  private spread(input: number, centre: number): void {
    const { words, ports, meters } = this.ledger;
    if (this.inputs.length(input * ports + centre) === 0) return;
    const first = this.inputs.pop(input * ports + centre);
    this.ledger.spread(first, centre);
    for (let copy = first; copy >= 0; copy = this.ledger.siblingOf(copy))
      meters.gauge(CENTRAL_CELLS, this.centres.add(centre * ports + words[copy + OUTPUT], copy));
  }
}

import { CHANG_LEE } from '../../../contract/sources.js';
import { Fifos, FLOW, OUTPUT } from '../../../machines/cells.js';
import { count, live, type Parameters } from '../../../machines/setup.js';
import { PORTS, type SwitchDesign } from '../design.js';
import { CENTRAL_CELLS } from '../events.js';
import { facing } from '../logic/frame-spreading.js';
import type { Ledger, SwitchLogic } from '../logic/ledger.js';
import { SequencedOutputs } from '../logic/outputs.js';
import { atMost, IN_ORDER, inputCells } from '../memories.js';

export const BIN_CELLS = count('binCells', "F, each centre's memory for each output", 1, 2 ** 12, 15);

/** The places of a bin count from 0 here, so a flow's index is one less than the book's f. */
class MailboxSwitch implements SwitchLogic {
  private readonly inputs: Fifos;
  private readonly outputs: SequencedOutputs;
  /** Each bin is a ring of places, holding a cell plus one, or 0. Its first place moves on as it shifts. */
  private readonly places: Int32Array;
  private readonly firstPlace: Int32Array;
  private readonly filled: Int32Array;
  /** By flow: its index, and the slot in which that was set. The index falls by one in every N slots after. */
  private readonly indexes: Int32Array;
  private readonly indexSlots: Int32Array;

  constructor(
    private readonly ledger: Ledger,
    private readonly parameters: Parameters,
  ) {
    const { state, cells, ports } = ledger;
    this.inputs = new Fifos(state, cells, ports);
    this.outputs = new SequencedOutputs(ledger);
    this.places = state.int32(ports * ports * parameters.binCells);
    this.firstPlace = state.int32(ports * ports);
    this.filled = state.int32(ports * ports);
    this.indexes = state.int32(ports * ports);
    this.indexSlots = state.int32(ports * ports, -1);
  }

  step(arrivals: Int32Array): void {
    const { ledger } = this;
    const { ports, meters } = ledger;
    for (let input = 0; input < ports; input++) {
      const cell = arrivals[input] < 0 ? -1 : ledger.admit(arrivals[input]);
      if (cell >= 0) this.inputs.push(input, cell);
    }
    for (let card = 0; card < ports; card++) {
      const mailbox = facing(ports, meters.slot, card);
      this.collect(card, mailbox);
      if (this.inputs.length(card) > 0) this.post(card, mailbox);
      this.outputs.release(card);
      ledger.measure(card);
    }
  }

  private collect(card: number, mailbox: number): void {
    const { binCells } = this.parameters;
    const bin = mailbox * this.ledger.ports + card;
    const place = bin * binCells + this.firstPlace[bin];
    const cell = this.places[place] - 1;
    this.places[place] = 0;
    this.firstPlace[bin] = (this.firstPlace[bin] + 1) % binCells;
    if (cell < 0) return;
    this.filled[bin]--;
    this.ledger.cross(cell, mailbox);
    this.outputs.take(cell);
  }

  private post(card: number, mailbox: number): void {
    const { words, ports, meters } = this.ledger;
    const { binCells, forwardTries, backwardTries } = this.parameters;
    const cell = this.inputs.head(card);
    const flow = words[cell + FLOW];
    const bin = mailbox * ports + words[cell + OUTPUT];
    const index = Math.max(
      0,
      this.indexes[flow] - Math.floor((meters.slot - this.indexSlots[flow] - 1) / ports),
    );
    const last = Math.min(binCells - 1, index + forwardTries);
    for (let tried = Math.max(0, index - backwardTries); tried <= last; tried++) {
      const place = bin * binCells + ((this.firstPlace[bin] + tried) % binCells);
      if (this.places[place] !== 0) continue;
      this.places[place] = this.inputs.pop(card) + 1;
      this.ledger.spread(cell, mailbox);
      meters.gauge(CENTRAL_CELLS, ++this.filled[bin]);
      if (tried < index) return;
      this.indexes[flow] = tried;
      this.indexSlots[flow] = meters.slot;
      return;
    }
  }
}

export const mailbox: SwitchDesign = {
  id: 'mailbox',
  summary: "Feeds each cell's departure time back to its input, which places the flow's next cell behind it.",
  guarantee: 'In order with no resequencer, at a throughput of 0.58 to 0.82; over 0.95 with backward tries.',
  source: CHANG_LEE,
  parameters: [
    PORTS,
    { ...BIN_CELLS, byDefault: () => 64 },
    live(count('forwardTries', "δ, how far past its flow's index a cell may be placed", 0, 2 ** 12, 3)),
    count('backwardTries', 'δb, how far before it', 0, 2 ** 12, 0),
    inputCells(64),
  ],
  sample: { ports: 4, binCells: 32, forwardTries: 7, backwardTries: 15 },
  memory: ({ parameters: { ports, binCells, backwardTries, inputCells } }) => ({
    totalCells: ports * (inputCells + ports * (binCells + backwardTries)),
    inputCells,
    outputCells: ports * backwardTries,
  }),
  bounds: ({ parameters: { ports, backwardTries } }) => [
    IN_ORDER,
    atMost('resequencingSlots', ports * backwardTries),
    atMost('outputCells', ports * backwardTries),
  ],
  rules: () => ({}),
  create: (ledger, { parameters }) => new MailboxSwitch(ledger, parameters),
  remedy: () => 'the mailboxes are blocking; forwardTries of 7 with backwardTries of 15 carries over 0.95',
};

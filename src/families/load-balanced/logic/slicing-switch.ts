import { Fifos, FLOW, INDEX, OUTPUT } from '../../../machines/cells.js';
import { CROSS, SPREAD } from '../events.js';
import { CentralQueues } from './central-queues.js';
import type { Ledger, SwitchLogic } from './ledger.js';

/**
 * UFS with every cell cut into N slices, so that each is a full frame by itself. A link carries N slices in a
 * frame. The slice that crosses the last centre carries the cell's books, and completes it at the output.
 */
export class SlicingSwitch implements SwitchLogic {
  private readonly inputs: Fifos;
  private readonly centres: CentralQueues;

  constructor(private readonly ledger: Ledger) {
    this.inputs = new Fifos(ledger.state, ledger.cells, ledger.ports);
    this.centres = new CentralQueues(ledger);
  }

  step(arrivals: Int32Array): void {
    const { ledger, inputs } = this;
    const { ports, meters, cells } = ledger;
    for (let input = 0; input < ports; input++) {
      const cell = arrivals[input] < 0 ? -1 : ledger.admit(arrivals[input]);
      if (cell >= 0) inputs.push(input, cell);
    }
    if ((meters.slot + 1) % ports !== 0) return;
    for (let input = 0; input < ports; input++) {
      for (let sent = 0; sent < ports && inputs.length(input) > 0 && cells.room >= ports; sent++)
        this.cut(inputs.pop(input));
    }
    for (let output = 0; output < ports; output++) {
      for (let sent = 0; sent < ports && this.centres.length(0, output) > 0; sent++) this.join(output);
      this.centres.measureSpread(output);
      ledger.measure(output);
    }
  }

  private cut(cell: number): void {
    const { ports, words, meters, cells } = this.ledger;
    for (let centre = 0; centre < ports - 1; centre++) {
      meters.emit(SPREAD, words[cell + FLOW], words[cell + INDEX], centre, -1);
      this.centres.push(centre, cells.copy(cell));
    }
    this.ledger.spread(cell, ports - 1);
    this.centres.push(ports - 1, cell);
  }

  private join(output: number): void {
    const { ports, words, meters, cells } = this.ledger;
    for (let centre = 0; centre < ports - 1; centre++) {
      const slice = this.centres.pop(centre, output);
      meters.emit(CROSS, words[slice + FLOW], words[slice + INDEX], centre, words[slice + OUTPUT]);
      cells.free(slice);
    }
    const cell = this.centres.pop(ports - 1, output);
    this.ledger.cross(cell, ports - 1);
    this.ledger.depart(cell);
  }
}

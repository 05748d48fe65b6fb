// The two timings of the designs in which an input picks one queue for each frame of N slots.
import type { CentralQueues } from './central-queues.js';
import type { InputQueues } from './input-queues.js';
import type { Ledger, SwitchLogic } from './ledger.js';
import type { Outputs } from './outputs.js';

export interface Spreading {
  readonly ledger: Ledger;
  readonly inputs: InputQueues;
  readonly centres: CentralQueues;
  readonly outputs: Outputs;
  /** The queue that an input serves in its next frame, or -1. */
  choose(input: number): number;
  /** Called with each cell that has crossed the second fabric, dummies too. */
  crossed?(cell: number, centre: number): void;
}

/** The centres that a pair of ports can use, where that is not all of them. */
export interface Paths {
  /** The first at or cyclically after `centre`, or -1 if there is none. */
  usableFrom(input: number, output: number, centre: number): number;
}

/** Keslassy's frame model: everything moves in a frame's last slot, and each centre enqueues in input order. */
export class FrameTimedSwitch implements SwitchLogic {
  constructor(
    private readonly parts: Spreading,
    private readonly paths?: Paths,
  ) {}

  step(arrivals: Int32Array): void {
    const { ledger, inputs, centres } = this.parts;
    inputs.admit(arrivals);
    if ((ledger.meters.slot + 1) % ledger.ports !== 0) return;
    this.spreadFrame();
    deliverFrame(this.parts, inputs.centres);
    for (let output = 0; output < ledger.ports; output++) centres.measureSpread(output);
  }

  /** Each input sends at most one cell to each centre. */
  spreadFrame(): void {
    const { parts, paths } = this;
    const { ledger, inputs, centres } = parts;
    const width = inputs.centres;
    for (let input = 0; input < ledger.ports; input++) {
      const queue = parts.choose(input);
      if (queue < 0) continue;
      let pointer = inputs.pointers[queue];
      for (let passed = 0; passed < width && inputs.fifos.length(queue) > 0; passed++) {
        const centre = paths ? paths.usableFrom(input, queue % ledger.ports, pointer) : pointer;
        if (centre !== pointer) passed += centre < 0 ? width : (centre - pointer + width) % width;
        if (passed >= width) break;
        const cell = inputs.pop(queue);
        ledger.spread(cell, centre);
        centres.push(centre, cell);
        pointer = centre + 1 === width ? 0 : centre + 1;
      }
      inputs.pointers[queue] = pointer;
    }
  }
}

/** Each centre sends at most one cell to each output, and each output at most `lineCells` to its line. */
export function deliverFrame(
  { ledger, centres, outputs }: Pick<Spreading, 'ledger' | 'centres' | 'outputs'>,
  lineCells: number,
): void {
  for (let output = 0; output < ledger.ports; output++) {
    for (let at = centres.nextHolding(output, 0); at >= 0; at = centres.nextHolding(output, at + 1))
      centres.forward(at, output, outputs);
    for (let sent = 0; sent < lineCells && outputs.release(output);) sent++;
    ledger.measure(output);
  }
}

/** The symmetric cycle: the centre that a port meets, in both directions. */
export function facing(ports: number, step: number, port: number): number {
  return (step + ports - port) % ports;
}

/** One slot of the second fabric on the symmetric cycle, and of the lines. */
export function deliverSlot(parts: Omit<Spreading, 'inputs' | 'choose'>): void {
  const { ledger, centres, outputs } = parts;
  for (let output = 0; output < ledger.ports; output++) {
    const centre = facing(ledger.ports, ledger.meters.slot, output);
    const cell = centres.forward(centre, output, outputs);
    if (cell >= 0) parts.crossed?.(cell, centre);
    outputs.release(output);
    ledger.measure(output);
  }
}

/** Chang and Lee's timing: the symmetric cycle, on which an input's frame starts as it faces centre 0. */
export class SlotTimedSwitch implements SwitchLogic {
  private readonly chosen: Int32Array;

  constructor(private readonly parts: Spreading) {
    this.chosen = parts.ledger.state.int32(parts.ledger.ports, -1);
  }

  step(arrivals: Int32Array): void {
    const { parts, chosen } = this;
    const { ledger, inputs, centres } = parts;
    const { ports, meters } = ledger;
    inputs.admit(arrivals);
    for (let input = 0; input < ports; input++) {
      const centre = facing(ports, meters.slot, input);
      if (centre === 0) chosen[input] = parts.choose(input);
      if (chosen[input] >= 0) sendInTurn(parts, chosen[input], centre);
    }
    deliverSlot(parts);
    centres.measureSpread(meters.slot % ports);
  }
}

/** Sends a queue's head, if it has one and this centre is due to get it. */
export function sendInTurn(
  { ledger, inputs, centres }: Pick<Spreading, 'ledger' | 'inputs' | 'centres'>,
  queue: number,
  centre: number,
): void {
  if (inputs.pointers[queue] !== centre || inputs.fifos.length(queue) === 0) return;
  const cell = inputs.pop(queue);
  ledger.spread(cell, centre);
  centres.push(centre, cell);
  inputs.pointers[queue] = (centre + 1) % ledger.ports;
}

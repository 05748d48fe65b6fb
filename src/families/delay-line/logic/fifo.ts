import { bitsFor } from '../../../kernels/bits.js';
import type { State } from '../../../machines/state.js';
import { setCell, type NetlistBuilder, type Settings } from '../netlist.js';

/** Scaled, a queue is that many queues, and each slot is about number slot mod `scale`. */
export interface FifoControl {
  held(slot: number): number;
  /** Says whether a packet leaves. The caller must not overfill it. */
  step(slot: number, arrives: boolean, isEnabled: boolean, settings: Settings): boolean;
}

export interface Fifo {
  readonly output: number;
  readonly capacity: number;
  control(state: State): FifoControl;
}

/** A cell for each packet. The oldest is in the cell nearest the output. */
export function addNaiveFifo(
  builder: NetlistBuilder,
  name: string,
  input: number,
  capacity: number,
  scale = 1,
): Fifo {
  const { cells, output } = builder.addCells(name, input, new Array<number>(capacity).fill(scale));
  return {
    output,
    capacity,
    control(state) {
      const counts = state.int32(scale);
      return {
        held: (slot) => counts[slot % scale],
        step(slot, arrives, isEnabled, settings) {
          const held = counts[slot % scale];
          for (let place = 0; place < capacity; place++)
            setCell(
              settings,
              cells[capacity - 1 - place],
              isEnabled ? place < held : arrives && place === held,
            );
          const leaves = isEnabled && (arrives || held > 0);
          counts[slot % scale] += Number(arrives) - Number(leaves);
          return leaves;
        },
      };
    },
  };
}

/** A tail and a head of `ways` - 1 packets, around `ways` central queues that are written and read in turn. */
export function addThreeStageFifo(
  builder: NetlistBuilder,
  name: string,
  input: number,
  ways: number,
  scale: number,
  addCentre: (input: number, scale: number) => Fifo,
): Fifo {
  const tailPart = addNaiveFifo(builder, `${name} tail ×${scale}`, input, ways - 1, scale);
  const centrePart = addCentre(tailPart.output, scale * ways);
  const headPart = addNaiveFifo(builder, `${name} head ×${scale}`, centrePart.output, ways - 1, scale);
  return {
    output: headPart.output,
    capacity: (centrePart.capacity + 1) * ways - 1,
    control(state) {
      const [tail, centre, head] = [tailPart, centrePart, headPart].map((part) => part.control(state));
      const [inCentre, reads, writes] = [0, 1, 2].map(() => state.int32(scale));
      return {
        held: (slot) => tail.held(slot) + inCentre[slot % scale] + head.held(slot),
        step(slot, arrives, isEnabled, settings) {
          const copy = slot % scale;
          const connected = Math.floor(slot / scale) % ways;
          if (inCentre[copy] === 0) reads[copy] = writes[copy] = connected;
          const mayRead = reads[copy] === connected && head.held(slot) - Number(isEnabled) < ways - 1;
          const mayWrite =
            writes[copy] === connected && centre.held(slot) - Number(mayRead) < centrePart.capacity;
          const isWritten = tail.step(slot, arrives, mayWrite, settings);
          const isRead = centre.step(slot, isWritten, mayRead, settings);
          if (isWritten) writes[copy] = (connected + 1) % ways;
          if (isRead) reads[copy] = (connected + 1) % ways;
          inCentre[copy] += Number(isWritten) - Number(isRead);
          return head.step(slot, isRead, isEnabled, settings);
        },
      };
    },
  };
}

/** Two ways at every level: 2n - 1 cells hold 2^n - 1 packets. */
export function addRecursiveFifo(
  builder: NetlistBuilder,
  name: string,
  input: number,
  buffer: number,
  scale = 1,
): Fifo {
  if (bitsFor(buffer) === 1) return addNaiveFifo(builder, `${name} centre`, input, 1, scale);
  return addThreeStageFifo(builder, name, input, 2, scale, (line, inner) =>
    addRecursiveFifo(builder, name, line, buffer >> 1, inner),
  );
}

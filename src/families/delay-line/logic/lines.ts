// What the lines with known departure times share.
import { bitsFor } from '../../../kernels/bits.js';
import { InputError } from '../../../kernels/errors.js';
import type { State } from '../../../machines/state.js';
import { IDLE, type Construction, type Controller, type Ideal } from '../design.js';
import { upAndDown, type Netlist, type NetlistBuilder, type Settings } from '../netlist.js';
import { Timetable } from './timetable.js';

type LineIdeal = Extract<Ideal, { kind: 'line' }>;
export type Route = (slot: number, delay: number) => void;

export interface SteppedLine {
  readonly output: number;
  /** The delay is that of the packet which arrives in this slot, or IDLE. */
  control(state: State): (slot: number, delay: number, settings: Settings) => void;
}

/** A line whose controller refuses traffic outside its class. */
export function lineDesign(
  netlist: Netlist,
  promise: Omit<LineIdeal, 'kind'>,
  control: (state: State) => Controller,
): Construction {
  const { leastDelay, maxDelay, order } = promise;
  return {
    netlist,
    ideal: { kind: 'line', ...promise },
    control(state) {
      const controller = control(state);
      const leaving = state.int32(maxDelay + 1, -1);
      const previous = state.int32(2, -1);
      const objection = (slot: number, departure: number): string | undefined => {
        const [lastArrival, lastDeparture] = previous;
        const overlaps = slot <= lastDeparture;
        if (departure - slot < leastDelay || departure - slot > maxDelay)
          return `this line's delays are ${leastDelay} to ${maxDelay}`;
        if (leaving[departure % leaving.length] === departure) return 'another packet leaves then';
        if (order !== 'any' && departure < lastDeparture) return 'it would overtake the packet before it';
        if (order === 'compressing' && overlaps && departure !== lastDeparture + 1)
          return 'in a compressor, a packet that overlaps the one before must leave one slot after it';
        if (order === 'decompressing' && overlaps && slot !== lastArrival + 1)
          return 'in a decompressor, a packet that overlaps the one before must arrive one slot after it';
        return undefined;
      };
      return {
        step(slot, headers, settings, isEnabled) {
          if (headers[0] !== IDLE) {
            const departure = slot + headers[0];
            const reason = objection(slot, departure);
            if (reason)
              throw new InputError(`the packet of slot ${slot} cannot leave in slot ${departure}: ${reason}`);
            previous[0] = slot;
            previous[1] = leaving[departure % leaving.length] = departure;
          }
          controller.step(slot, headers, settings, isEnabled);
        },
      };
    },
  };
}

/** A line that books each packet's whole route as it arrives. */
export function bookedLine(
  netlist: Netlist,
  promise: Omit<LineIdeal, 'kind'>,
  router: (timetable: Timetable, state: State) => Route,
): Construction {
  return lineDesign(netlist, promise, (state) => {
    const timetable = new Timetable(state, netlist.switches, promise.maxDelay);
    const route = router(timetable, state);
    return {
      step(slot, headers, settings) {
        if (headers[0] !== IDLE) route(slot, headers[0]);
        timetable.emit(slot, settings);
      },
    };
  });
}

/** A compressor and a decompressor that share their longest cell. Delays are in units of `scale` slots. */
export function addNonOvertaking(
  builder: NetlistBuilder,
  name: string,
  input: number,
  maxDelay: number,
  scale = 1,
): { output: number; router: (timetable: Timetable, state: State) => Route } {
  const levels = bitsFor(maxDelay);
  const { cells, output } = builder.addCells(name, input, upAndDown(levels, scale));
  const [rising, shared, falling] = [cells.slice(0, levels - 1), cells[levels - 1], cells.slice(levels)];
  return {
    output,
    router(timetable, state) {
      const lastExits = state.int32(scale, -1);
      return (slot, delay) => {
        const lastExit = lastExits[slot % scale];
        const first = lastExit < slot ? delay : (lastExit - slot) / scale + 1;
        lastExits[slot % scale] = slot + first * scale;
        const rest = delay - first;
        const reached = timetable.visitByBits(rising, slot, first, scale);
        const left = timetable.visit(shared, reached, (first | rest) >> (levels - 1));
        timetable.visitByBits(falling, left, rest, scale);
      };
    },
  };
}

/** Reads this slot's entry of a ring, and clears it. */
export function takeDue(ring: Int32Array, slot: number): number {
  const value = ring[slot % ring.length];
  ring[slot % ring.length] = IDLE;
  return value;
}

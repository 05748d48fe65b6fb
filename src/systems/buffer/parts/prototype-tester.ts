import type { Parameters, Pattern } from '../design.js';
import type { PrototypeMachine } from './prototype-machine.js';

/** x³² + x²² + x² + x + 1, whose period is 2³² − 1. */
const TAPS = 0x80200003;

export function shiftLfsr(value: number): number {
  return ((value >>> 1) ^ (value & 1 ? TAPS : 0)) >>> 0;
}

/** Each draw shifts in 32 fresh bits. That keeps the full period, which is odd. */
function lfsr(seed: number): (bound: number) => number {
  let value = seed || 1;
  return (bound) => {
    for (let bit = 0; bit < 32; bit++) value = shiftLfsr(value);
    return value % bound;
  };
}

export interface TesterOptions {
  /** The shortest and longest packet. */
  packetBytes(parameters: Parameters): readonly [number, number];
  /** What the scheduler takes from a flow before it moves on. */
  readonly takes: 'cell' | 'backlog';
}

/** How far the scheduler looks for a flow with data in one clock. */
const MOST_FLOWS_SCANNED = 64;

/**
 * The prototype's self-test: a word in every clock, from packets whose lengths and flows come from two LFSRs,
 * and a round-robin scheduler. That rests whenever it has caught up, since otherwise every block is short-cut
 * and the DRAMs go untested.
 */
export function tester(options: TesterOptions): Pattern<PrototypeMachine> {
  return (parameters, { unrequestedBytes }, random) => {
    const { queues, drams, wordBytes } = parameters;
    const [shortest, longest] = options.packetBytes(parameters);
    const [drawLength, drawFlow] = [lfsr(random.uint32()), lfsr(random.uint32())];
    let [flow, bytesLeft, turn, emptyFlows, restUntil] = [0, 0, 0, 0, 0];
    return (slot, stimulus) => {
      if (bytesLeft === 0) {
        flow = drawFlow(queues);
        bytesLeft = shortest + drawLength(longest - shortest + 1);
      }
      stimulus.arrival = flow;
      stimulus.arrivalUnits = Math.min(bytesLeft, wordBytes);
      bytesLeft -= stimulus.arrivalUnits;
      for (
        let scanned = 0;
        slot >= restUntil && scanned < MOST_FLOWS_SCANNED && stimulus.request < 0;
        scanned++
      ) {
        const hasData = unrequestedBytes[turn] > 0;
        if (hasData) {
          stimulus.request = turn;
          stimulus.requestUnits = wordBytes;
        }
        if (!hasData || options.takes === 'cell') turn = (turn + 1) % queues;
        emptyFlows = hasData ? 0 : emptyFlows + 1;
        if (emptyFlows < queues) continue;
        emptyFlows = 0;
        restUntil = slot + 1 + (random.below(4) === 0 ? random.below(2 * queues * drams) : 0);
      }
    };
  };
}

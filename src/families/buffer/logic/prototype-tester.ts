import type { Random } from '../../../kernels/random.js';
import type { Parameters } from '../../../machines/setup.js';
import type { Pattern, Stimulus } from '../design.js';
import type { PrototypeLogic } from './prototype.js';

/** x³² + x²² + x² + x + 1, whose period is 2³² − 1. */
const TAPS = 0x80200003 | 0;

export function shiftLfsr(value: number): number {
  return ((value >>> 1) ^ (-(value & 1) & TAPS)) >>> 0;
}

class Lfsr {
  private readonly value = Uint32Array.of(1);

  seed(value: number): void {
    this.value[0] = value || 1;
  }

  /** Shifts in 32 fresh bits. That keeps the full period, which is odd. */
  below(bound: number): number {
    let value = this.value[0];
    for (let bit = 0; bit < 32; bit++) value = shiftLfsr(value);
    this.value[0] = value;
    return (value % bound) | 0;
  }
}

export interface TesterSettings {
  /** Once this is cleared, the packet under way is finished. */
  generates: boolean;
  schedules: boolean;
  shortestBytes: number;
  longestBytes: number;
  /** What the scheduler takes from a flow before it moves on. */
  takes: 'cell' | 'backlog';
}

/** How far the scheduler looks for a flow with data in one clock. */
const MOST_FLOWS_SCANNED = 64;

/**
 * The prototype's traffic: a word in every clock, from packets whose lengths and flows come from two LFSRs, and a
 * round-robin scheduler. That rests whenever it has caught up, since otherwise every block is short-cut and the
 * DRAMs go untested.
 */
export class Tester {
  readonly lengths = new Lfsr();
  readonly flows = new Lfsr();
  packets = 0;
  private flow = 0;
  private bytesLeft = 0;
  private turn = 0;
  private emptyFlows = 0;
  private restUntil = 0;

  constructor(
    readonly settings: TesterSettings,
    private readonly parameters: Parameters,
    private readonly logic: PrototypeLogic,
    private readonly rests: Random,
  ) {}

  drive(slot: number, stimulus: Stimulus): void {
    if (this.bytesLeft > 0 || this.settings.generates) this.generate(stimulus);
    if (this.settings.schedules) this.schedule(slot, stimulus);
  }

  private generate(stimulus: Stimulus): void {
    const { parameters, settings } = this;
    if (this.bytesLeft === 0) {
      const { shortestBytes, longestBytes } = settings;
      this.flow = this.flows.below(parameters.queues);
      this.bytesLeft = shortestBytes + this.lengths.below(longestBytes - shortestBytes + 1);
      this.packets++;
    }
    stimulus.arrival = this.flow;
    stimulus.arrivalUnits = Math.min(this.bytesLeft, parameters.wordBytes);
    this.bytesLeft -= stimulus.arrivalUnits;
  }

  private schedule(slot: number, stimulus: Stimulus): void {
    const { queues, drams, wordBytes } = this.parameters;
    for (let scanned = 0; slot >= this.restUntil && scanned < MOST_FLOWS_SCANNED; scanned++) {
      if (this.logic.unrequestedBytes[this.turn] > 0) {
        stimulus.request = this.turn;
        stimulus.requestUnits = wordBytes;
        this.emptyFlows = 0;
        if (this.settings.takes === 'cell') this.turn = (this.turn + 1) % queues;
        return;
      }
      this.turn = (this.turn + 1) % queues;
      if (++this.emptyFlows < queues) continue;
      this.emptyFlows = 0;
      this.restUntil = slot + 1 + (this.rests.below(4) === 0 ? this.rests.below(2 * queues * drams) : 0);
    }
  }
}

/** A tester that runs for ever. `packetBytes` gives the shortest and longest packet. */
export function tester(
  packetBytes: (parameters: Parameters) => readonly [number, number],
  takes: TesterSettings['takes'],
): Pattern<PrototypeLogic> {
  return (parameters, logic, random) => {
    const [shortestBytes, longestBytes] = packetBytes(parameters);
    const settings = { generates: true, schedules: true, shortestBytes, longestBytes, takes };
    const running = new Tester(settings, parameters, logic, random);
    running.lengths.seed(random.uint32());
    running.flows.seed(random.uint32());
    return (slot, stimulus) => {
      running.drive(slot, stimulus);
    };
  };
}

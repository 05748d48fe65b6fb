// fair-frame slot by slot, with every packet followed.
import { z } from 'zod';
import { integer, parseProblem } from '../../contract/problem.js';
import { InputError } from '../../kernels/errors.js';
import { Random } from '../../kernels/random.js';
import { ARRIVED, Cells, Fifos } from '../../machines/cells.js';
import { State } from '../../machines/state.js';
import { FrameChecker } from './checker-frames.js';
import { MATCHERS, type MatcherName } from './part.js';
import { onOffPackets, poissonPackets } from './patterns.js';
import { SnapshotScheduler, type Transfer } from './policies/fair-frame.js';
import { logarithmicRounds } from './policies/pps-sizing.js';

export interface FairFrameOptions {
  ports: number;
  /** Slots in a round, and so packets for each connection. Default 1. */
  pps?: number | undefined;
  /** Default ⌈ln ports⌉. */
  frameRounds?: number | undefined;
  /** `published` changes the defaults to what Roy's tables need: a speedup of 2, top-up, and packets that leave together. */
  profile?: 'plain' | 'published' | undefined;
  /** Matchings in a round. */
  speedup?: number | undefined;
  topUp?: boolean | undefined;
  /** Whether a connection's packets leave their queue as its round begins, or one in each slot. */
  leaveTogether?: boolean | undefined;
  matcher?: MatcherName | undefined;
  /** Each queue's capacity. Default: only the switch's memory, of 4,096 packets a port. */
  queueCells?: number | undefined;
  /** Default 0.9. */
  load?: number | undefined;
  /** On-off bursts of this mean length, in place of Poisson arrivals. */
  meanBurst?: number | undefined;
  /** Default 15,000. */
  slots?: number | undefined;
  seed?: number | undefined;
  check?: boolean | undefined;
}

export interface FairFrameRun {
  frameRounds: number;
  speedup: number;
  arrivals: number;
  departures: number;
  drops: number;
  backlog: number;
  throughput: number;
  meanDelaySlots: number | null;
  /** Packets that a frame's snapshot held and its matchings did not take. One may count in several frames. */
  nonConforming: number;
  /** The percentage of arrivals that found 0, 1, 2… packets in their queue. The last takes all the rest. */
  percentFinding: number[];
  violation: string | null;
}

const MEMORY_PER_PORT = 4096;
const HISTOGRAM_COLUMNS = 16;
const MOST_PAIR_SLOTS = 2 ** 34;
const whole = (most: number): z.ZodOptional<z.ZodInt> => integer(1, most).optional();

export const FAIR_FRAME_OPTIONS = z.strictObject({
  ports: integer(2, 256),
  pps: whole(2 ** 16),
  frameRounds: whole(2 ** 16),
  profile: z.enum(['plain', 'published']).optional(),
  speedup: whole(16),
  topUp: z.boolean().optional(),
  leaveTogether: z.boolean().optional(),
  matcher: z.enum(MATCHERS).optional(),
  queueCells: whole(2 ** 24),
  load: z.number().min(0).max(1).optional(),
  meanBurst: z
    .number()
    .min(1)
    .max(2 ** 20)
    .optional(),
  slots: whole(2 ** 24),
  seed: z.uint32().optional(),
  check: z.boolean().optional(),
});

export interface FrameRules {
  readonly ports: number;
  readonly pps: number;
  readonly frameRounds: number;
  readonly speedup: number;
  readonly topUp: boolean;
  readonly leaveTogether: boolean;
  readonly queueCells: number;
}

/** In a slot come the snapshot, the matchings, the departures and the arrivals. Matchings run a round after they are made. */
class FrameSwitch {
  readonly totals = { arrivals: 0, departures: 0, drops: 0, nonConforming: 0, delaySlots: 0 };
  readonly found = new Float64Array(HISTOGRAM_COLUMNS);
  readonly cells: Cells;
  private readonly queues: Fifos;
  private readonly promised: Int32Array;
  private running: Transfer[] = [];
  private planned: Transfer[] = [];
  private slot = -1;

  constructor(
    private readonly rules: FrameRules,
    private readonly scheduler: SnapshotScheduler,
    private readonly checker: FrameChecker | undefined,
  ) {
    const state = new State();
    this.cells = new Cells(state, rules.ports * MEMORY_PER_PORT);
    this.queues = new Fifos(state, this.cells, rules.ports ** 2);
    this.promised = state.int32(rules.ports ** 2);
  }

  beginSlot(): void {
    const { ports, pps, leaveTogether } = this.rules;
    if (++this.slot % pps === 0) this.beginRound();
    for (const { outputs, packets } of this.running) {
      for (let input = 0; input < ports; input++) {
        for (let turns = leaveTogether ? pps : 1; turns > 0 && packets[input] > 0; turns--, packets[input]--)
          this.send(input, outputs[input]);
      }
    }
  }

  readonly offer = (input: number, output: number): void => {
    const { cells, queues, totals } = this;
    const pair = input * this.rules.ports + output;
    totals.arrivals++;
    this.found[Math.min(queues.length(pair), HISTOGRAM_COLUMNS - 1)]++;
    if (queues.length(pair) >= this.rules.queueCells || cells.room === 0) {
      totals.drops++;
      return;
    }
    const cell = cells.take();
    cells.words[cell + ARRIVED] = this.slot;
    queues.push(pair, cell);
    this.checker?.arrive(this.slot, input, output);
  };

  private beginRound(): void {
    const { scheduler, promised, queues, rules } = this;
    const { ports, pps } = rules;
    const unpromised = (pair: number): number => queues.length(pair) - promised[pair];
    if ((this.slot / pps) % rules.frameRounds === 0) {
      this.totals.nonConforming += scheduler.packetsLeft;
      scheduler.begin(unpromised);
    }
    this.running = this.planned;
    this.planned = Array.from({ length: rules.speedup }, () => scheduler.next());
    forEachConnection(this.planned, ports, (pair, input, packets) => (promised[pair] += packets[input]));
    if (rules.topUp) {
      forEachConnection(this.running, ports, (pair, input, packets) => {
        const extra = Math.min(pps - packets[input], unpromised(pair));
        packets[input] += extra;
        promised[pair] += extra;
        scheduler.snapshot[pair] = Math.min(scheduler.snapshot[pair], unpromised(pair));
      });
    }
    this.checker?.connect(
      this.slot,
      this.running.map(({ outputs }) => outputs),
    );
  }

  private send(input: number, output: number): void {
    const pair = input * this.rules.ports + output;
    const cell = this.queues.pop(pair);
    const arrived = this.cells.words[cell + ARRIVED];
    this.cells.free(cell);
    this.promised[pair]--;
    this.totals.departures++;
    this.totals.delaySlots += this.slot - arrived;
    this.checker?.depart(this.slot, input, output, arrived);
  }
}

function forEachConnection(
  transfers: readonly Transfer[],
  ports: number,
  visit: (pair: number, input: number, packets: Int32Array) => unknown,
): void {
  for (const { outputs, packets } of transfers) {
    for (let input = 0; input < ports; input++)
      if (outputs[input] >= 0) visit(input * ports + outputs[input], input, packets);
  }
}

export function runFairFrame(given: FairFrameOptions): FairFrameRun {
  const options = parseProblem(FAIR_FRAME_OPTIONS, given);
  const { ports, pps = 1, load = 0.9, meanBurst, slots = 15_000, seed = 1 } = options;
  if (ports * ports * slots > MOST_PAIR_SLOTS)
    throw new InputError(
      `a run of ${ports} ports can have ${Math.floor(MOST_PAIR_SLOTS / ports ** 2)} slots at most`,
    );
  const isPublished = options.profile === 'published';
  const rules: FrameRules = {
    ports,
    pps,
    frameRounds: options.frameRounds ?? logarithmicRounds(ports),
    speedup: options.speedup ?? (isPublished ? 2 : 1),
    topUp: options.topUp ?? isPublished,
    leaveTogether: options.leaveTogether ?? isPublished,
    queueCells: options.queueCells ?? Infinity,
  };
  const checker = options.check === false ? undefined : new FrameChecker(rules);
  const machine = new FrameSwitch(
    rules,
    new SnapshotScheduler(ports, pps, options.matcher ?? 'maximum', new Random(~seed)),
    checker,
  );
  const random = new Random(seed);
  const source =
    meanBurst === undefined
      ? poissonPackets(ports, load, random)
      : onOffPackets(ports, load, meanBurst, random);
  for (let slot = 0; slot < slots; slot++) {
    machine.beginSlot();
    source(machine.offer);
  }
  const { delaySlots, ...totals } = machine.totals;
  checker?.finish(slots, machine.cells.used);
  return {
    frameRounds: rules.frameRounds,
    speedup: rules.speedup,
    ...totals,
    backlog: machine.cells.used,
    throughput: totals.departures / (ports * slots),
    meanDelaySlots: totals.departures > 0 ? delaySlots / totals.departures : null,
    percentFinding: Array.from(
      machine.found,
      (count) => Math.round((1e4 * count) / Math.max(1, totals.arrivals)) / 100,
    ),
    violation: checker?.violation ?? null,
  };
}

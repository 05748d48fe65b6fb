import { z } from 'zod';
import type { CatalogueEntry } from '../../../contract/catalogue.js';
import { integer, parseProblem } from '../../../contract/problem.js';
import { MUTTER } from '../../../contract/sources.js';
import { InputError } from '../../../kernels/errors.js';
import { Random } from '../../../kernels/random.js';
import type { Violation } from '../../../machines/replay.js';
import type { TraceEvent } from '../checker.js';
import type { Stimulus } from '../design.js';
import { ARRIVAL, DELIVER, READ, REFUSAL, REQUEST, SHORTCUT, WRITE } from '../events.js';
import { Tester } from '../logic/prototype-tester.js';
import { CellValidator } from '../logic/prototype-validator.js';
import { PrototypeLogic } from '../logic/prototype.js';
import { BufferMachine, MAX_SLOTS } from '../machine.js';
import { resolveParameters } from '../parameters.js';
import { FAULT_KINDS } from '../part.js';
import { ETHERNET } from '../sizing/rates.js';
import { sphsdPrototype } from './sphsd-prototype.js';

/** An LFSR never leaves 0. */
const seed = integer(1, 0xffff_ffff);
const packetBytes = integer(1, 0xffff);

const writesSchema = z
  .strictObject({
    generates: z.boolean(),
    schedules: z.boolean(),
    lengthSeed: seed,
    flowSeed: seed,
    shortestBytes: packetBytes,
    longestBytes: packetBytes,
    takes: z.enum(['cell', 'backlog']),
    fillLimitBlocks: z.int().min(0),
  })
  .partial();

const problemSchema = z.looseObject({
  fault: z.strictObject({ kind: z.enum(FAULT_KINDS), slot: z.int().min(0) }).optional(),
  steps: z.array(z.strictObject({ write: writesSchema.default({}), clocks: z.int().min(0) })).min(1),
});

type Counters = Record<string, number | null>;

export interface SelfTestRun {
  /** One for each step. */
  readonly readings: Counters[];
  readonly violation: Violation | null;
}

/** The prototype inside its tester, as its management registers show it. It starts stopped. */
class ManagedPrototype {
  violation: Violation | undefined;
  private readonly logic: PrototypeLogic;
  private readonly tester: Tester;
  private readonly validator: CellValidator;
  private readonly bytes = { bytesIn: 0, bytesOut: 0 };
  private fillLimitBlocks: number;
  private overfullClocks = 0;

  constructor(private readonly machine: BufferMachine) {
    const { parameters, logic } = machine;
    if (!(logic instanceof PrototypeLogic)) throw new Error(`${machine.design.id} has no tester`);
    const { minPacketBytes: shortestBytes, maxPacketBytes: longestBytes } = ETHERNET;
    const stopped = {
      generates: false,
      schedules: false,
      shortestBytes,
      longestBytes,
      takes: 'cell' as const,
    };
    this.logic = logic;
    this.tester = new Tester(stopped, parameters, this.logic, new Random(1));
    this.validator = new CellValidator(parameters.queues, parameters.latencySlots);
    this.fillLimitBlocks = parameters.tailBlocks;
  }

  write({ lengthSeed, flowSeed, fillLimitBlocks, ...settings }: z.output<typeof writesSchema>): void {
    const { tester } = this;
    if (lengthSeed) tester.lengths.seed(lengthSeed);
    if (flowSeed) tester.flows.seed(flowSeed);
    this.fillLimitBlocks = fillLimitBlocks ?? this.fillLimitBlocks;
    const { shortestBytes, longestBytes } = Object.assign(tester.settings, settings);
    if (shortestBytes > longestBytes)
      throw new InputError(`shortestBytes ${shortestBytes} is over longestBytes ${longestBytes}`);
  }

  run(clocks: number): void {
    const found = this.machine.runChecked(this.drive.bind(this), clocks, this.observe.bind(this));
    this.violation ??= found;
    this.validator.finish(this.machine.meters.slot);
  }

  read(): Counters {
    const { counts, slot } = this.machine.meters;
    const { contentErrors, latencyErrors, firstErrorClock } = this.validator;
    return {
      clocks: slot,
      packets: this.tester.packets,
      words: counts[ARRIVAL],
      refusedWords: counts[REFUSAL],
      requests: counts[REQUEST],
      cells: counts[DELIVER],
      ...this.bytes,
      dramWrites: counts[WRITE],
      dramReads: counts[READ],
      shortCuts: counts[SHORTCUT],
      mostTailBlocks: this.machine.meters.peaksByGauge().tailBlocks,
      overfullClocks: this.overfullClocks,
      contentErrors,
      latencyErrors,
      firstErrorClock,
    };
  }

  private drive(clock: number, stimulus: Stimulus): void {
    if (this.logic.tailBlocks > this.fillLimitBlocks) this.overfullClocks++;
    this.tester.drive(clock, stimulus);
  }

  private observe({ slot, kind, queue, index, units }: TraceEvent): void {
    if (kind === 'store') this.bytes.bytesIn += units;
    else if (kind === 'request') this.validator.request(slot, queue);
    else if (kind === 'deliver') {
      this.bytes.bytesOut += units;
      this.validator.cell(slot, queue, index, units);
    }
  }
}

/** Each step writes some registers, lets the clock run, and reads the counters. */
export function runSelfTest(problem: z.input<typeof problemSchema>): SelfTestRun {
  const { fault, steps, ...given } = parseProblem(problemSchema, problem);
  const parameters = resolveParameters(sphsdPrototype, given);
  // A flow's bytes are counted in 32 bits.
  const mostClocks = Math.floor(MAX_SLOTS / parameters.wordBytes);
  if (steps.reduce((total, { clocks }) => total + clocks, 0) > mostClocks)
    throw new InputError(`the steps' clocks must add up to at most ${mostClocks}`);
  const prototype = new ManagedPrototype(new BufferMachine(sphsdPrototype, parameters, fault));
  const readings = steps.map(({ write, clocks }) => {
    prototype.write(write);
    prototype.run(clocks);
    return prototype.read();
  });
  return { readings, violation: prototype.violation ?? null };
}

export const sphsdSelfTest: CatalogueEntry = {
  id: 'sphsd-self-test',
  summary:
    "Starts, stops and seeds sphsd-prototype's tester through its management registers, and reads its counters",
  guarantee: 'every cell is validated for content and latency',
  source: MUTTER,
  roles: ['sizing'],
  example: 'heddle solve sphsd-self-test examples/buffer/sphsd-self-test.yaml',
  solve: (problem) => runSelfTest(problem as z.input<typeof problemSchema>),
};

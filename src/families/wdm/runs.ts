import { z } from 'zod';
import { InputError, quote } from '../../kernels/errors.js';
import { EventLog } from '../../machines/event-log.js';
import { parseProblem } from '../../contract/problem.js';
import { recordTrace } from '../../machines/replay.js';
import { displaySetup, resolveSetup, type GivenParameters, type Setup } from '../../machines/setup.js';
import type { SlotSystem, Violation } from '../../machines/design.js';
import type { Trace } from '../../contract/trace.js';
import { PacketChecker } from './checker.js';
import { randomConversion } from './conversion.js';
import { ARRIVAL, DELAY_SLOTS, DEPART, DEPTH, DROP, SWEEPS, WASTE } from './events.js';
import { DESIGNS } from './policies/index.js';
import { earliest, feed, slotSystemOf, WdmRunner } from './machine.js';
import { TRAFFIC, trafficSource, type Source } from './patterns.js';

const MOST_CHANNEL_SLOTS = 2 ** 30;
const MOST_TRACED_CHANNEL_SLOTS = 2 ** 21;

export const RUN_OPTIONS = TRAFFIC.extend({
  slots: z
    .int()
    .min(1)
    .max(2 ** 24)
    .default(1000),
  seed: z.int().default(1),
  /** In place of traffic: for each slot, the output fibre that each input channel wants, or -1. */
  arrivals: z.array(z.array(z.int().min(-1))).optional(),
  /** In place of a table: each wavelength converts to each other with this probability. */
  density: z.number().min(0).max(1).optional(),
  /** Follows every packet, and holds every decision to its oracle. That takes most of the time. */
  check: z.boolean().default(true),
});
export type WdmRunOptions = z.input<typeof RUN_OPTIONS>;

export interface WdmRun {
  parameters: Record<string, number | string>;
  slots: number;
  offered: number;
  delivered: number;
  dropped: number;
  held: number;
  /** Shares of what was offered. */
  loss: number;
  lossByClass: number[];
  /** Packets delivered in a slot, by an output channel of any wavelength and of each. */
  throughput: number;
  useByWavelength: number[];
  /** The share of the delivered packets that were never stored. */
  cutThrough: number;
  meanDelaySlots: number;
  mostDelaySlots: number;
  /** What an ideal output-queued switch with full conversion would make of the same arrivals. */
  idealDelaySlots: number;
  wastedGrants: number;
  depthChanges: number;
  mostSweeps: number;
  /** Null if nothing was found, or nothing was checked. */
  violation: Violation | null;
}

interface Prepared {
  readonly system: SlotSystem;
  readonly setup: Setup;
  readonly runner: WdmRunner;
  readonly source: Source;
  readonly options: z.output<typeof RUN_OPTIONS>;
}

export function prepareWdm(
  id: string,
  given: GivenParameters,
  wishes: WdmRunOptions,
  mostChannelSlots = MOST_CHANNEL_SLOTS,
): Prepared {
  const design = DESIGNS.find((each) => each.id === id);
  if (!design)
    throw new InputError(`${quote(id)} is not one of ${DESIGNS.map((each) => each.id).join(', ')}`);
  const options = parseProblem(RUN_OPTIONS, wishes);
  const { density, seed, slots, arrivals } = options;
  const system = slotSystemOf(design);
  let setup = resolveSetup(system, given);
  if (density !== undefined)
    setup = resolveSetup(system, {
      ...given,
      conversion: randomConversion(setup.parameters.wavelengths, density, seed),
    });
  const runner = new WdmRunner(design, setup);
  const { ledger, classes } = runner;
  if (slots * ledger.channels > mostChannelSlots)
    throw new InputError(`slots × channels must be at most ${mostChannelSlots}`);
  const wrong =
    arrivals?.findIndex(
      (row) => row.length !== ledger.channels || row.some((to) => to >= ledger.outputFibres),
    ) ?? -1;
  if (wrong >= 0)
    throw new InputError(
      `arrivals[${wrong}]: expected ${ledger.channels} outputs, each below ${ledger.outputFibres}`,
    );
  const source: Source = arrivals
    ? (slot) => {
        ledger.wanted.fill(-1).set(arrivals.at(slot) ?? []);
      }
    : trafficSource(ledger, options, { classes, seed, slots });
  return { system, setup, runner, source, options };
}

/** Runs a slot scheduler of this family from empty. */
export function runWdm(id: string, parameters: GivenParameters, wishes: WdmRunOptions = {}): WdmRun {
  return runPrepared(prepareWdm(id, parameters, wishes));
}

export function runPrepared({ system, setup, runner, source, options }: Prepared): WdmRun {
  const { ledger, meters, machine } = runner;
  const { slots, check } = options;
  const checker = new PacketChecker(runner.rules);
  const log = (meters.log = check ? new EventLog() : undefined);
  const idealQueues = new Int32Array(ledger.outputFibres);
  let idealDelay = 0;
  let refused: Violation | undefined;
  const review = (slot: number): void => {
    for (const fibre of ledger.wanted)
      if (fibre >= 0) idealDelay += Math.floor(idealQueues[fibre]++ / ledger.wavelengths);
    for (let fibre = 0; fibre < ledger.outputFibres; fibre++)
      idealQueues[fibre] = Math.max(0, idealQueues[fibre] - ledger.wavelengths);
    if (!log) return;
    feed(checker, log.words);
    log.clear();
    const message = refused ? undefined : machine.audit?.();
    if (message !== undefined) refused = { slot, message };
  };
  runner.run(source, slots, review);
  const held = machine.held();
  if (log) {
    feed(checker, log.words);
    checker.finish(slots, held);
  }
  const [offered, delivered, dropped] = [ARRIVAL, DEPART, DROP].map((kind) => meters.counts[kind]);
  const over = (part: number, total: number): number => (total === 0 ? 0 : part / total);
  return {
    parameters: displaySetup(system, setup),
    slots,
    offered,
    delivered,
    dropped,
    held,
    loss: over(dropped, offered),
    lossByClass: Array.from({ length: runner.classes }, (_, each) =>
      over(ledger.droppedByClass[each], ledger.offeredByClass[each]),
    ),
    throughput: delivered / (slots * ledger.outputChannels),
    useByWavelength: Array.from(
      ledger.departedByWavelength,
      (count) => count / (slots * ledger.outputFibres),
    ),
    cutThrough: over(ledger.totals[1], delivered),
    meanDelaySlots: over(ledger.totals[0], delivered),
    mostDelaySlots: meters.peaks[DELAY_SLOTS],
    idealDelaySlots: over(idealDelay, offered),
    wastedGrants: meters.counts[WASTE],
    depthChanges: meters.counts[DEPTH],
    mostSweeps: meters.peaks[SWEEPS],
    violation: earliest(refused, checker.violation) ?? null,
  };
}

/** Records such a run, with every setting, as `heddle verify` reads it. */
export function traceWdm(id: string, parameters: GivenParameters, wishes: WdmRunOptions = {}): Trace {
  const { system, setup, runner, source, options } = prepareWdm(
    id,
    parameters,
    wishes,
    MOST_TRACED_CHANNEL_SLOTS,
  );
  return recordTrace(system, setup, runner.meters, () => {
    runner.run(source, options.slots);
  });
}

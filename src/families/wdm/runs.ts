import { z } from 'zod';
import { integer, parseProblem } from '../../contract/problem.js';
import type { Trace } from '../../contract/trace.js';
import { InputError } from '../../kernels/errors.js';
import { findDesign } from '../../machines/design.js';
import { inOrder, type Violation } from '../../machines/replay.js';
import { displaySetup, resolveSetup, type GivenParameters } from '../../machines/setup.js';
import { recordTrace, type Experiment } from '../../machines/traces.js';
import { randomConversion } from './conversion.js';
import { ARRIVAL, DELAY_SLOTS, DEPART, DEPTH, DROP, SWEEPS, WASTE } from './events.js';
import { WdmMachine } from './machine.js';
import { TRAFFIC, trafficSource, type Source } from './patterns.js';
import { DESIGNS } from './policies/index.js';

const MOST_CHANNEL_SLOTS = 2 ** 30;
const MOST_TRACED_CHANNEL_SLOTS = 2 ** 21;

export const RUN_OPTIONS = TRAFFIC.extend({
  slots: integer(1, 2 ** 24).default(1000),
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

type Prepared = Experiment<WdmMachine> & { readonly check: boolean };

export function prepareWdm(
  id: string,
  given: GivenParameters,
  wishes: WdmRunOptions,
  mostChannelSlots = MOST_CHANNEL_SLOTS,
): Prepared {
  const design = findDesign(DESIGNS, id);
  const options = parseProblem(RUN_OPTIONS, wishes);
  const { density, seed, slots, arrivals } = options;
  let setup = resolveSetup(design, given);
  if (density !== undefined)
    setup = resolveSetup(design, {
      ...given,
      conversion: randomConversion(setup.parameters.wavelengths, density, seed),
    });
  const machine = new WdmMachine(design, setup);
  const { ledger, classes } = machine;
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
  return { design, setup, machine, source, slots, check: options.check };
}

/** Runs a slot scheduler of this family from empty. */
export function runWdm(id: string, parameters: GivenParameters, wishes: WdmRunOptions = {}): WdmRun {
  return runPrepared(prepareWdm(id, parameters, wishes));
}

export function runPrepared({ design, setup, machine, source, slots, check }: Prepared): WdmRun {
  const { ledger, meters, logic } = machine;
  const checker = check ? machine.createChecker() : undefined;
  const idealQueues = new Int32Array(ledger.outputFibres);
  let idealDelay = 0;
  let refused: Violation | undefined;
  machine.review = (slot) => {
    for (const fibre of ledger.wanted)
      if (fibre >= 0) idealDelay += Math.floor(idealQueues[fibre]++ / ledger.wavelengths);
    for (let fibre = 0; fibre < ledger.outputFibres; fibre++)
      idealQueues[fibre] = Math.max(0, idealQueues[fibre] - ledger.wavelengths);
    const message = refused || !check ? undefined : logic.audit?.();
    if (message !== undefined) refused = { slot, message };
  };
  machine.runWatched(source, slots, checker);
  const held = logic.held();
  checker?.finish(slots, held);
  const [offered, delivered, dropped] = [ARRIVAL, DEPART, DROP].map((kind) => meters.counts[kind]);
  const over = (part: number, total: number): number => (total === 0 ? 0 : part / total);
  return {
    parameters: displaySetup(design, setup),
    slots,
    offered,
    delivered,
    dropped,
    held,
    loss: over(dropped, offered),
    lossByClass: Array.from({ length: machine.classes }, (_, each) =>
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
    violation: inOrder(refused, checker?.violation).at(0) ?? null,
  };
}

/** Records such a run, with every setting, as `heddle verify` reads it. */
export function traceWdm(id: string, parameters: GivenParameters, wishes: WdmRunOptions = {}): Trace {
  return recordTrace(prepareWdm(id, parameters, wishes, MOST_TRACED_CHANNEL_SLOTS));
}

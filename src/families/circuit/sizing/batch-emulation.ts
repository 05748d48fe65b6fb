import { CellPipeline, type CellFigures } from '../../../contract/cell-pipeline.js';
import type { Circuit } from '../../../contract/schedule.js';
import { InputError, requireInteger, UnmetError } from '../../../kernels/errors.js';
import { ceilTimes, requireRatio, type Ratio } from '../../../kernels/ratio.js';
import { findPolicy, runsOn } from '../planners/algorithms.js';
import { createPlanner } from '../planners/planner.js';
import { circuitsOf } from '../timeline.js';

export interface CellArrival {
  slot: number;
  input: number;
  output: number;
}

/** Slots here are line slots: the time of one cell at the line rate. */
export interface BatchOptions {
  ports: number;
  reconfigSlots: number;
  batchSlots: number;
  /** H, which is rounded up to whole batches. Default: one batch. */
  planningSlots?: number | undefined;
  speedup: number | string;
  /** Default `srf`. */
  algorithm?: string | undefined;
  /** The K of `adaptive` and `srf`. */
  configurations?: number | undefined;
}

export interface BatchResult extends CellFigures {
  /** The promised lag, 2T + H. */
  lagSlots: number;
  /** The longest that a batch took to cross, set-ups included. */
  longestCrossingSlots: number;
  /** In the order of the arrivals. */
  departureSlots: number[];
}

const MOST_PORT_SLOTS = 2 ** 26;

/**
 * Runs the four-stage pipeline cell by cell: gather a batch, plan it, cross the fabric, play it out. Throws an
 * InputError for a batch that is not admissible, and an UnmetError for one that cannot cross in time.
 */
export function emulateBatches(options: BatchOptions, arrivals: readonly CellArrival[]): BatchResult {
  const speedup = requireRatio('speedup', options.speedup);
  const planBatch = createBatchPlanner(options, speedup);
  const { ports, batchSlots } = options;
  const planningSlots = requireInteger('planningSlots', options.planningSlots ?? batchSlots, 0, 2 ** 30);
  const crossingDelay = 1 + Math.ceil(planningSlots / batchSlots);
  const pipeline = new CellPipeline(ports, (1 + crossingDelay) * batchSlots);
  const lastSlot = Math.floor(MOST_PORT_SLOTS / ports) - pipeline.lagSlots;
  if (lastSlot < 0) throw new InputError('the lag times the ports must be under 2^26 to follow each cell');
  for (const { slot, input, output } of arrivals) {
    requireInteger("an arrival's slot", slot, 0, lastSlot);
    requireInteger("an arrival's input", input, 0, ports - 1);
    requireInteger("an arrival's output", output, 0, ports - 1);
  }

  const order = arrivals.map((_, index) => index).sort((a, b) => arrivals[a].slot - arrivals[b].slot);
  const departureSlots = new Array<number>(arrivals.length);
  const planned = new Map<number, Circuit[]>();
  const gathered = new Int32Array(ports * ports);
  let longestTicks = 0;
  for (let batch = 0, next = 0; next < order.length || pipeline.heldCells > 0; batch++) {
    const firstOfBatch = next;
    const circuits = planned.get(batch - crossingDelay) ?? [];
    planned.delete(batch - crossingDelay);
    for (let offset = 0, slot = batch * batchSlots; offset < batchSlots; offset++, slot++) {
      pipeline.playOut(slot, (serial) => (departureSlots[order[serial]] = slot));
      for (const circuit of circuits) {
        const cells = crossedBy(circuit, offset + 1, speedup) - crossedBy(circuit, offset, speedup);
        if (cells > 0)
          pipeline.cross(circuit.input, circuit.output, cells, (batch - crossingDelay + 1) * batchSlots);
      }
      for (; next < order.length && arrivals[order[next]].slot === slot; next++) {
        const { input, output } = arrivals[order[next]];
        pipeline.arrive(input, output, slot);
        gathered[input * ports + output]++;
      }
    }
    if (next === firstOfBatch) continue;
    const plan = planBatch(gathered);
    const endTick = plan.reduce((end, { start, slots }) => Math.max(end, start + slots), 0);
    if (endTick > batchSlots * speedup.numerator) {
      const needed = Math.ceil(endTick / speedup.numerator);
      throw new UnmetError(
        `batch ${batch} needs ${needed} slots to cross, but has ${batchSlots}; raise the speedup`,
      );
    }
    longestTicks = Math.max(longestTicks, endTick);
    planned.set(batch, plan);
    gathered.fill(0);
  }
  const longestCrossingSlots = longestTicks / speedup.numerator;
  return { ...pipeline.figures, lagSlots: pipeline.lagSlots, longestCrossingSlots, departureSlots };
}

// To keep time exact, circuits are in ticks: a slot has `numerator` of them and a cell takes `denominator`.

function crossedBy({ start, slots }: Circuit, slot: number, { numerator, denominator }: Ratio): number {
  return Math.floor(Math.min(slots, Math.max(0, slot * numerator - start)) / denominator);
}

function createBatchPlanner(options: BatchOptions, speedup: Ratio): (cells: Int32Array) => Circuit[] {
  const { ports, batchSlots, algorithm = 'srf', configurations } = options;
  const { numerator, denominator } = speedup;
  const reconfigSlots = requireInteger('reconfigSlots', options.reconfigSlots, 0, 2 ** 20);
  requireInteger('batchSlots', batchSlots, 1, 2 ** 20);
  const setupTicks = reconfigSlots * numerator;
  if (!runsOn(findPolicy(algorithm), 'simultaneous')) {
    const inTicks = createPlanner({ ports, reconfigSlots: setupTicks, algorithm, switching: 'per-input' });
    return (cells) =>
      circuitsOf(inTicks.plan(Float64Array.from(cells, (count) => count * denominator)).planes[0], 0);
  }
  const setup = { ports, batchSlots, algorithm, configurations };
  const inCells = createPlanner({ ...setup, reconfigSlots: ceilTimes(reconfigSlots, speedup) });
  return (cells) => {
    const [plane] = inCells.plan(cells).planes;
    if ('configurations' in plane)
      for (const configuration of plane.configurations) configuration.slots *= denominator;
    return circuitsOf(plane, setupTicks);
  };
}

// Counter models of the two tails, apart from the machines, so that replaying a witness tests both.
import { sum } from '../../../../kernels/arrays.js';
import { InputError } from '../../../../kernels/errors.js';
import { searchStates, type StateSpace } from '../../../../kernels/state-search.js';
import type { SearchResult, Stimulus } from '../../design.js';
import { NONE } from './block-lists.js';

const MOST_SEARCHED = 16;

interface Counters {
  /** Where each flow is in its rotation. */
  readonly flows: readonly number[];
  /** What waits for each DRAM. */
  readonly waiting: readonly number[];
}

/** A gauge's worst case. Each slot of the witness names the flow that gets an arrival, or is NONE. */
interface Worst {
  readonly peak: number;
  readonly witness: number[];
  readonly states: number;
}

function searcher(
  queues: number,
  drams: number,
  after: (node: Counters, queue: number) => Counters,
): (measure: (node: Counters) => number) => Worst {
  if (Math.max(queues, drams) > MOST_SEARCHED)
    throw new InputError(`a search takes at most ${MOST_SEARCHED} queues and ${MOST_SEARCHED} drams`);
  const space: Omit<StateSpace<Counters, number>, 'measure'> = {
    start: { flows: new Array<number>(queues).fill(0), waiting: new Array<number>(drams).fill(0) },
    keyOf: ({ flows, waiting }) => `${flows.toSorted((a, b) => a - b).join()} ${waiting.join()}`,
    *successors(node) {
      yield [NONE, after(node, NONE)];
      for (const [queue, place] of node.flows.entries())
        if (node.flows.indexOf(place) === queue) yield [queue, after(node, queue)];
    },
  };
  return (measure) => searchStates({ ...space, measure });
}

/** Blocks and block requests wait alike. DRAMs are numbered from the one whose turn is next. */
export function searchPolled(queues: number, drams: number): Record<'total' | 'perDram' | 'slots', Worst> {
  const worstOf = searcher(queues, drams, ({ flows, waiting }, queue) => {
    const [polled, ...rest] = waiting.map((count, dram) => (flows[queue] === dram ? count + 1 : count));
    return {
      flows: flows.map((dram, flow) => (flow === queue ? dram : (dram + drams - 1) % drams)),
      waiting: [...rest, Math.max(0, polled - 1)],
    };
  });
  // Counted from the slot just ended. A block that does not wait takes k slots too.
  const slots = worstOf(({ waiting }) =>
    Math.max(drams, ...waiting.map((count, dram) => dram + 1 + count * drams)),
  );
  const arrivals = slots.witness.length > 0 ? slots.witness : [0];
  return {
    total: worstOf(({ waiting }) => sum(waiting)),
    perDram: worstOf(({ waiting }) => Math.max(...waiting)),
    slots: { ...slots, witness: [...arrivals, ...new Array<number>(slots.peak).fill(NONE)] },
  };
}

/** A flow's place counts bytes. What waits counts the k-ths of a byte left in full blocks. */
export function searchFluid(
  queues: number,
  drams: number,
  blockBytes: number,
): Record<'bytes' | 'touchedBlocks' | 'perDram', Worst> {
  const blockParts = drams * blockBytes;
  const dramOf = (place: number): number => Math.floor(place / blockBytes);
  const worstOf = searcher(queues, drams, ({ flows, waiting }, queue) => {
    const filled = queue !== NONE && (flows[queue] + 1) % blockBytes === 0 ? dramOf(flows[queue]) : NONE;
    return {
      flows: flows.map((place, flow) => (flow === queue ? (place + 1) % (drams * blockBytes) : place)),
      waiting: waiting.map((parts, dram) => Math.max(0, parts - 1) + (dram === filled ? blockParts : 0)),
    };
  });
  const queueParts = ({ flows, waiting }: Counters): number[] => {
    const parts = [...waiting];
    for (const place of flows) parts[dramOf(place)] += drams * (place % blockBytes);
    return parts;
  };
  return {
    bytes: worstOf((node) => Math.ceil(sum(queueParts(node)) / drams)),
    touchedBlocks: worstOf(
      ({ flows, waiting }) =>
        flows.filter((place) => place % blockBytes > 0).length +
        sum(waiting.map((parts) => Math.ceil(parts / blockParts))),
    ),
    perDram: worstOf((node) => Math.ceil(Math.max(...queueParts(node)) / blockParts)),
  };
}

/** With `isRequested`, each arrival of a witness is requested in its own slot. */
export function searchResult(
  byGauge: Record<string, Worst>,
  units: number,
  isRequested = false,
): SearchResult {
  const stimulusOf = (queue: number): Stimulus => ({
    arrival: queue,
    arrivalUnits: units,
    request: isRequested ? queue : NONE,
    requestUnits: units,
  });
  return {
    states: Object.values(byGauge)[0].states,
    worst: Object.entries(byGauge).map(([gauge, { peak, witness }]) => ({
      gauge,
      peak,
      witness: witness.map(stimulusOf),
    })),
  };
}

// Counter models of the policies, written apart from the machines, for searching every reachable state.
// A node keeps its queues' real numbers, so a witness replays; only its key sorts them.
import { InputError } from '../../../../kernels/errors.js';
import { searchStates, type StateSpace } from '../../../../kernels/state-search.js';
import type { SearchResult, Stimulus } from '../../design.js';

interface Model<Node> {
  readonly start: Node;
  readonly keyOf: StateSpace<Node, number>['keyOf'];
  /** One slot, given a queue or -1. */
  next(node: Node, queue: number): Node;
  readonly gauges: Record<string, (node: Node) => number>;
}

export function requireSearchable(parameters: Record<string, number>, most: number): void {
  for (const [name, value] of Object.entries(parameters))
    if (value > most) throw new InputError(`a search needs ${name} of at most ${most}, not ${value}`);
}

function search<Node>(
  model: Model<Node>,
  queues: number,
  stimulusOf: (queue: number) => Partial<Stimulus>,
): SearchResult {
  const moves = Array.from({ length: queues + 1 }, (_, index) => index - 1);
  const successors = (node: Node): [number, Node][] => moves.map((queue) => [queue, model.next(node, queue)]);
  let states = 0;
  const worst = Object.entries(model.gauges).map(([gauge, measure]) => {
    const found = searchStates({ start: model.start, keyOf: model.keyOf, successors, measure });
    states = found.states;
    const idle = { arrival: -1, arrivalUnits: 1, request: -1, requestUnits: 1 };
    // The first slot is kept even if idle: a gauge is first read in it.
    const path = found.witness.length > 0 ? found.witness : [-1];
    return { gauge, peak: found.peak, witness: path.map((queue) => ({ ...idle, ...stimulusOf(queue) })) };
  });
  return { states, worst };
}

const zeros = (length: number): number[] => new Array<number>(length).fill(0);
const sorted = (values: number[]): string => values.toSorted((a, b) => a - b).join();

/** Counts a unit towards its queue's block, and says whether that completed one. */
function countUnit(partial: number[], queue: number, blockUnits: number): [number[], boolean] {
  if (queue < 0) return [partial, false];
  const units = (partial[queue] + 1) % blockUnits;
  return [partial.with(queue, units), units === 0];
}

export function searchSharedTail(queues: number, blockUnits: number, isFixedTick: boolean): SearchResult {
  const start = { partial: zeros(queues), blocks: 0, waitSlots: isFixedTick ? blockUnits - 1 : 0, peak: 0 };
  const model: Model<typeof start> = {
    start,
    keyOf: ({ partial, blocks, waitSlots, peak }) => `${sorted(partial)} ${blocks} ${waitSlots} ${peak}`,
    next(node, queue) {
      const [partial, isFull] = countUnit(node.partial, queue, blockUnits);
      const blocks = node.blocks + Number(isFull);
      const peak = partial.reduce((total, units) => total + units, blocks * blockUnits);
      if (node.waitSlots > 0) return { partial, blocks, peak, waitSlots: node.waitSlots - 1 };
      const waitSlots = blocks > 0 || isFixedTick ? blockUnits - 1 : 0;
      return { partial, blocks: Math.max(0, blocks - 1), peak, waitSlots };
    },
    gauges: { tailBytes: ({ peak }) => peak },
  };
  return search(model, queues, (arrival) => ({ arrival }));
}

/** MDQF's deficits, or a static tail's occupancies, which behave alike. */
export function searchLargestFirst(queues: number, blockUnits: number, side: 'head' | 'tail'): SearchResult {
  // A count includes the block that is being moved.
  const start = { counts: zeros(queues), moving: -1, phase: 0 };
  const largest = ({ counts }: typeof start): number => Math.max(...counts);
  const model: Model<typeof start> = {
    start,
    keyOf: ({ counts, moving, phase }) => `${sorted(counts)} ${moving < 0 ? '' : counts[moving]} ${phase}`,
    next({ counts: before, moving, phase }, queue) {
      const counts = queue < 0 ? [...before] : before.with(queue, before[queue] + 1);
      if (phase < blockUnits - 1) return { counts, moving, phase: phase + 1 };
      if (moving >= 0) counts[moving] -= blockUnits;
      const most = Math.max(...counts);
      return { counts, moving: most < blockUnits ? -1 : counts.indexOf(most), phase: 0 };
    },
    gauges:
      side === 'tail'
        ? { queueBytes: largest }
        : { drawnBytes: largest, decisionDeficitBytes: (node) => (node.phase === 0 ? largest(node) : 0) },
  };
  return search(model, queues, (queue) => (side === 'tail' ? { arrival: queue } : { request: queue }));
}

/** MDQFP. The lookahead names queues, so the key cannot sort them. */
export function searchPipelined(
  queues: number,
  blockUnits: number,
  lookaheadSlots: number,
  queueUnits: number,
): SearchResult {
  const start = {
    deficits: zeros(queues),
    line: zeros(lookaheadSlots).fill(-1),
    critical: zeros(0),
    moving: -1,
    phase: 0,
  };
  const countIn = (list: number[], queue: number): number => list.filter((each) => each === queue).length;
  const model: Model<typeof start> = {
    start,
    keyOf: (node) => Object.values(node).join(' '),
    next(node, queue) {
      const [deficits, critical] = [[...node.deficits], [...node.critical]];
      const line = [...node.line, queue].slice(1);
      if (queue >= 0 && ++deficits[queue] > queueUnits + blockUnits * countIn(critical, queue))
        critical.push(queue);
      if (node.phase < blockUnits - 1)
        return { deficits, line, critical, moving: node.moving, phase: node.phase + 1 };
      const most = Math.max(...deficits);
      const moving = critical.shift() ?? (most < blockUnits ? -1 : deficits.indexOf(most));
      if (moving >= 0) deficits[moving] -= blockUnits;
      return { deficits, line, critical, moving, phase: 0 };
    },
    gauges: {
      drawnBytes: ({ deficits, line, moving }) =>
        Math.max(
          ...deficits.map(
            (deficit, queue) => deficit - countIn(line, queue) + (queue === moving ? blockUnits : 0),
          ),
        ),
    },
  };
  return search(model, queues, (request) => ({ request }));
}

/** A block is late if it lands more than the lookahead after the request that first needed it. */
export function searchEcqf(queues: number, blockUnits: number, lookaheadSlots: number): SearchResult {
  const pool = queues * (blockUnits - 1);
  const start = {
    partial: zeros(queues),
    /** 1 for a real request, oldest first. */
    line: zeros(lookaheadSlots),
    criticalAges: zeros(0),
    held: pool,
    slotsToLanding: 0,
    refillSlots: 0,
  };
  const model: Model<typeof start> = {
    start,
    keyOf: ({ partial, line, criticalAges, held, slotsToLanding, refillSlots }) =>
      `${sorted(partial)} ${line.join('')} ${criticalAges.join()} ${held} ${slotsToLanding} ${refillSlots}`,
    next(node, queue) {
      const [partial, isCritical] = countUnit(node.partial, queue, blockUnits);
      const [served, ...line] = [...node.line, Number(queue >= 0)];
      const criticalAges = [...node.criticalAges.map((age) => age + 1), ...(isCritical ? [0] : [])];
      const held = node.held + (node.slotsToLanding === 1 ? blockUnits : 0) - served;
      const due = line.slice(0, blockUnits).filter(Boolean).length;
      const age =
        node.slotsToLanding <= 1 && held + blockUnits - due <= pool ? criticalAges.shift() : undefined;
      const slotsToLanding = age === undefined ? Math.max(0, node.slotsToLanding - 1) : blockUnits;
      const refillSlots = age === undefined ? 0 : age + blockUnits;
      return { partial, line, criticalAges, held, slotsToLanding, refillSlots };
    },
    gauges: { headBytes: ({ held }) => held, refillSlots: ({ refillSlots }) => refillSlots },
  };
  return search(model, queues, (request) => ({ request }));
}

/** One group is enough: to it, a request for another group is no worse than an empty one. */
export function searchBankScheduler(
  streams: number,
  groups: number,
  groupBanks: number,
  registerLength: number,
): SearchResult {
  const start = {
    turns: zeros(streams),
    register: zeros(registerLength - 1).map(() => ({ bank: -1, age: 0 })),
    locked: zeros(groupBanks - 1).fill(-1),
    depth: 0,
    wait: 0,
  };
  const model: Model<typeof start> = {
    start,
    keyOf: ({ turns, register, locked, depth, wait }) =>
      [sorted(turns), register.map(({ bank, age }) => `${bank}:${age}`), locked, depth, wait].join(' '),
    next(node, stream) {
      const register = node.register.map(({ bank, age }) => ({ bank, age: bank < 0 ? 0 : age + 1 }));
      register.push({ bank: stream < 0 ? -1 : node.turns[stream], age: 0 });
      const position = register.findIndex(({ bank }) => bank < 0 || !node.locked.includes(bank));
      const [{ bank, age }] = register.splice(Math.max(0, position), 1);
      return {
        turns: countUnit(node.turns, stream, groupBanks)[0],
        register,
        locked: [...node.locked, bank].slice(1),
        depth: (position < 0 ? registerLength : position) + 1,
        wait: age,
      };
    },
    gauges: { registerDepth: ({ depth }) => depth, waitSteps: ({ wait }) => wait },
  };
  return search(model, streams, (stream) => ({ request: stream < 0 ? -1 : stream * groups }));
}

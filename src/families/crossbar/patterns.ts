// Test traffic for a crossbar: the shared patterns, and bursts that only its queues can take.
import { InputError, quote } from '../../kernels/errors.js';
import { Random } from '../../kernels/random.js';
import { pairFlows } from '../../machines/flows.js';
import {
  LINE_PATTERNS,
  listedSource,
  patternSource,
  type Ports,
  type Source as FlowSource,
} from '../../machines/patterns.js';
import type { CrossbarLogic } from './logic/ledger.js';

/** Offers one slot's cells, in order of input. */
export type Source = (slot: number, logic: Pick<CrossbarLogic, 'offer'>) => void;

/** These bring an input several cells in some slots. */
const BURSTS: Record<string, (ports: number, seed: number) => Source> = {
  // Enough to keep four heads busy.
  flood(ports, seed) {
    const random = new Random(seed);
    return (_slot, logic) => {
      for (let cell = 0; cell < 4 * ports; cell++) logic.offer(cell >> 2, random.below(ports));
    };
  },
  // Every queue starts with a cell, and then all inputs send to the same output, each in its turn.
  'rrm-trap'(ports) {
    const [backlog, turns] = [square(ports, () => 1), square(ports, (slot) => slot)];
    return withBacklog(
      backlog,
      fromFlows(ports, (lines) => listedSource(lines, turns, true)),
    );
  },
  // In groups of three ports, each sends to the other two by turns.
  'islip-trap'(ports) {
    const target = (input: number, step: number): number | null =>
      input < ports - (ports % 3) ? input - (input % 3) + ((input + step) % 3) : null;
    const backlog = square(ports, (input, output) =>
      Number(output === target(input, 1) || output === target(input, 2)),
    );
    const turns = [1, 2].map((step) => backlog.map((_, input) => target(input, step)));
    return withBacklog(
      backlog,
      fromFlows(ports, (lines) => listedSource(lines, turns, true)),
    );
  },
};

export const ALL_PATTERNS = [...LINE_PATTERNS, ...Object.keys(BURSTS)];

function square(ports: number, entry: (row: number, column: number) => number): number[][] {
  return Array.from({ length: ports }, (_, row) =>
    Array.from({ length: ports }, (_each, column) => entry(row, column)),
  );
}

export function fromFlows(ports: number, create: (lines: Ports) => FlowSource): Source {
  const source = create({ ports, flows: pairFlows(ports) });
  const flows = new Int32Array(ports);
  return (slot, logic) => {
    source(slot, flows);
    for (let input = 0; input < ports; input++)
      if (flows[input] >= 0) logic.offer(input, flows[input] - input * ports);
  };
}

export function namedSource(
  known: readonly string[],
  ports: number,
  name: string,
  seed: number,
  load?: number,
): Source {
  if (!known.includes(name))
    throw new InputError(`this switch has no pattern ${quote(name)}; it has ${known.join(', ')}`);
  return LINE_PATTERNS.includes(name)
    ? fromFlows(ports, (lines) => patternSource(lines, name, seed, load))
    : BURSTS[name](ports, seed);
}

/** In slot 0, each queue first gets this many cells. */
export function withBacklog(backlog: readonly (readonly number[])[], source: Source): Source {
  return (slot, logic) => {
    for (let input = 0; slot === 0 && input < backlog.length; input++) {
      backlog[input].forEach((cells, output) => {
        for (let cell = 0; cell < cells; cell++) logic.offer(input, output);
      });
    }
    source(slot, logic);
  };
}

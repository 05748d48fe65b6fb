import { execFileSync } from 'node:child_process';
import { getHeapStatistics } from 'node:v8';
import { DEPART } from '#dist/families/crossbar/events.js';
import { CrossbarMachine } from '#dist/families/crossbar/machine.js';
import type { Source } from '#dist/families/crossbar/patterns.js';
import { islip } from '#dist/families/crossbar/policies/islip.js';
import { quantile } from '#dist/kernels/arrays.js';
import { Random } from '#dist/kernels/random.js';
import { resolveSetup } from '#dist/machines/setup.js';
import { heading, range, startTable, verdict } from './support/report.js';
import type { Section } from './support/section.js';
import { timed } from './support/timed.js';

const PORTS = 32;
const LISTED_SLOTS = 2 ** 16;
const DEFAULT_ROUNDS = Math.log2(PORTS);
const SLOTS = 200_000;
const PEER = 'build/bench/islip-peer';

/** Both sides play the same arrivals, take turns, and must agree on every cell's delay in sum. */
function benchIslip(seed: number): void {
  heading('iSLIP at 32 ports and a load of 0.9, beside plain arrays in C at -O2');
  execFileSync('cc', ['-O2', '-o', PEER, 'bench/support/islip-peer.c']);
  const random = new Random(seed);
  const arrivals = new Int8Array(LISTED_SLOTS * PORTS).map(() =>
    random.unit() < 0.9 ? random.below(PORTS) : -1,
  );
  const source: Source = (slot, machine) => {
    for (let input = 0, at = (slot % LISTED_SLOTS) * PORTS; input < PORTS; input++, at++)
      if (arrivals[at] >= 0) machine.offer(input, arrivals[at]);
  };
  const row = startTable(
    'rounds',
    'Heddle, slots/s',
    'C, slots/s',
    'ratio',
    'at least 1',
    'bytes a slot',
    'under 1',
    'same delays',
  );
  for (const rounds of [DEFAULT_ROUNDS, 4, 3, 2, 1]) {
    const setup = resolveSetup(islip, { ports: PORTS, rounds, queueCells: 256 });
    const turns = range(6)
      .map(() => {
        const runner = new CrossbarMachine(islip, setup);
        const [, ms] = timed(() => {
          runner.run(source, SLOTS);
        });
        const printed = execFileSync(PEER, [String(rounds), String(SLOTS)], {
          input: arrivals,
          encoding: 'utf8',
        });
        const [nanoseconds, departures, delay] = printed.split(' ').map(Number);
        const agrees = departures === runner.meters.counts[DEPART] && delay === runner.ledger.delaySlots[0];
        return { ours: (1e3 * SLOTS) / ms, theirs: (1e9 * SLOTS) / nanoseconds, agrees, runner };
      })
      .slice(1);
    const [ours, theirs] = (['ours', 'theirs'] as const).map((side) =>
      quantile(
        turns.map((turn) => turn[side]),
        0.5,
      ),
    );
    // Stretches too short for a collection to hide what they allocate.
    const grown = range(9).map(() => {
      const before = getHeapStatistics().used_heap_size;
      turns[0].runner.run(source, 5000);
      return (getHeapStatistics().used_heap_size - before) / 5000;
    });
    const bytes = quantile(grown, 0.5);
    row(
      rounds,
      Math.round(ours),
      Math.round(theirs),
      (ours / theirs).toFixed(2),
      verdict(ours >= theirs),
      bytes.toFixed(2),
      verdict(bytes < 1),
      verdict(turns.every(({ agrees }) => agrees)),
    );
  }
}

export const CROSSBAR_SECTIONS: Record<string, Section> = { islip: benchIslip };

import { checkRound } from '#dist/families/multistage/checker.js';
import { BenesRouter } from '#dist/families/multistage/policies/benes.js';
import { quantile } from '#dist/kernels/arrays.js';
import { Random } from '#dist/kernels/random.js';
import { heading, range, startTable, verdict } from './support/report.js';
import type { Section } from './support/section.js';
import { timed } from './support/timed.js';

/** Enough permutations of a small network that the processor cannot learn their branches. */
const PORTS_IN_A_BATCH = 2 ** 17;

function benchBenes(seed: number): void {
  heading('Benes routing');
  const random = new Random(seed);
  const row = startTable('ports', 'µs a permutation', 'ns for each N log₂ N');
  const costs = [16, 64, 256, 1024, 4096].map((ports) => {
    const router = new BenesRouter(ports);
    const settings = new Int16Array(router.wiring.links);
    const batch = range(PORTS_IN_A_BATCH / ports).map(() => random.permutation(new Int32Array(ports)));
    const routeAll = (): void => {
      for (const outputs of batch) router.routeInto(outputs, settings);
    };
    const microseconds =
      (1e3 *
        quantile(
          range(11).map(() => timed(routeAll)[1]),
          0.5,
        )) /
      batch.length;
    for (const violation of checkRound(router.wiring, settings, batch[batch.length - 1]))
      throw new Error(violation);
    const cost = (1e3 * microseconds) / (ports * Math.log2(ports));
    row(ports, microseconds.toFixed(2), cost.toFixed(2));
    return cost;
  });
  const growth = costs[costs.length - 1] / costs[2];
  console.log(
    `\nFrom 256 to 4,096 ports the last column grows ${growth.toFixed(2)} times. N log² N would give 1.5; under 1.2: ${verdict(growth < 1.2)}.`,
  );
}

export const MULTISTAGE_SECTIONS: Record<string, Section> = { benes: benchBenes };

import { matchOnMesh } from '#dist/families/tree/library.js';
import { mean } from '#dist/kernels/arrays.js';
import { Random } from '#dist/kernels/random.js';
import { heading, range, startTable } from './support/report.js';
import type { Section } from './support/section.js';

/** Counts, not times: the mesh is a model of hardware. */
function benchMesh(seed: number): void {
  heading('The R-Mesh matcher on requests of density 1/2: means of 5 matchings');
  const random = new Random(seed);
  const row = startTable(
    'ports',
    'iterations',
    'halvings',
    'steps',
    'steps / log₂³ N',
    'sweeps on a mesh of trees',
    'nominal',
  );
  for (const ports of [8, 16, 32, 64]) {
    const runs = range(5).map(() =>
      matchOnMesh({
        requests: range(ports).map(() =>
          range(ports)
            .map(() => random.below(2))
            .join(''),
        ),
        engine: 'mesh-of-trees',
      }),
    );
    const [iterations, halvings, steps, sweeps, nominal] = (
      ['iterations', 'halvings', 'steps', 'sweeps', 'nominalTreeSteps'] as const
    ).map((key) => mean(runs.map((run) => run[key] ?? 0)));
    row(
      ports,
      iterations,
      halvings,
      Math.round(steps),
      (steps / Math.log2(ports) ** 3).toFixed(2),
      Math.round(sweeps),
      Math.round(nominal),
    );
  }
}

export const TREE_SECTIONS: Record<string, Section> = { rmesh: benchMesh };

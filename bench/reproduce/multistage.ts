import { CHANG_LEE } from '#dist/contract/sources.js';
import { checkRounds } from '#dist/families/multistage/checker.js';
import { createRouter } from '#dist/families/multistage/fabrics.js';
import { createFabric } from '#dist/families/multistage/library.js';
import { designSelector } from '#dist/families/multistage/problems.js';
import { CLOS_METHODS, type FabricOptions } from '#dist/families/multistage/router.js';
import { Random } from '#dist/kernels/random.js';
import { heading, range, startTable, verdict } from '../support/report.js';

function permutationsOf(count: number): number[][] {
  if (count === 0) return [[]];
  return permutationsOf(count - 1).flatMap((shorter) =>
    range(count).map((place) => shorter.toSpliced(place, 0, count - 1)),
  );
}

/** How many of them route in full, with settings that pass the token check, and the most rounds that one takes. */
function census(
  options: Omit<FabricOptions, 'ports'>,
  permutations: readonly Int32Array[],
): { routed: number; rounds: number } {
  const router = createRouter({ ...options, ports: permutations[0].length });
  const found = { routed: 0, rounds: 0 };
  for (const outputs of permutations) {
    const { rounds } = router.route(outputs);
    if (checkRounds(router.wiring, rounds, outputs).length === 0) found.routed++;
    found.rounds = Math.max(found.rounds, rounds.length);
  }
  return found;
}

function permutations(): void {
  heading(`${CHANG_LEE}: permutations that route`);
  const random = new Random(1);
  const all = permutationsOf(8).map((outputs) => Int32Array.from(outputs));
  const large = range(10).map(() => random.permutation(new Int32Array(1024)));
  const row = startTable(
    'fabric',
    'of all 40,320 on 8 ports',
    'most rounds',
    'of 10 seeded on 1,024',
    'most rounds',
    'as it should',
  );
  const fabrics: Omit<FabricOptions, 'ports'>[] = [
    { kind: 'crossbar' },
    { kind: 'clos-strict' },
    ...CLOS_METHODS.map((method) => ({ kind: 'clos-rearrangeable' as const, method })),
    ...(['benes', 'cantor', 'batcher-banyan', 'cst', 'fat-tree', 'banyan'] as const).map((kind) => ({
      kind,
    })),
  ];
  for (const options of fabrics) {
    const [small, big] = [census(options, all), census(options, large)];
    // A banyan's 12 elements have 4,096 settings, each a different permutation.
    const isRight =
      options.kind === 'banyan'
        ? small.routed === 2 ** 12
        : small.routed === all.length && big.routed === large.length;
    // Only the trees may take a permutation in several rounds.
    const isPrompt =
      options.kind === 'cst' || options.kind === 'fat-tree' || Math.max(small.rounds, big.rounds) === 1;
    row(
      [options.kind, options.method ?? []].flat().join(', '),
      small.routed,
      small.rounds,
      big.routed,
      big.rounds,
      verdict(isRight && isPrompt),
    );
  }
}

function sizes(): void {
  heading('Sizes');
  const row = startTable('quantity', 'published', 'built', 'agrees');
  const compare = (name: string, published: number, built: number): void => {
    row(name, published, built, verdict(published === built));
  };
  compare(
    'strict Clos crosspoints, 256 ports: 3n²(2n-1)',
    3 * 256 * 31,
    createFabric({ kind: 'clos-strict', ports: 256 }).size.crosspoints,
  );
  compare(
    'Benes elements, 64 ports: N log N - N/2',
    64 * 6 - 32,
    createFabric({ kind: 'benes', ports: 64 }).size.elements,
  );
  compare(
    'Batcher-banyan elements, 64 ports: (N/4) log N (log N + 3)',
    16 * 6 * 9,
    createFabric({ kind: 'batcher-banyan', ports: 64 }).size.elements,
  );
  const { stages } = designSelector({ inputs: 8, outputs: 4 });
  compare('fast knockout, 8 to 4: stages', 7, stages.length);
  compare('fast knockout, 8 to 4: comparators', 18, stages.flat().length);
}

export const MULTISTAGE_FIGURES = [permutations, sizes];

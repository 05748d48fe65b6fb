import { orWith, withExamples, type Entry } from '../../contract/catalogue.js';
import { CHANG_LEE } from '../../contract/sources.js';
import { entryOf } from '../../machines/runs.js';
import { CROSSBAR_RUNS } from '../crossbar/machines.js';
import { drawFabric } from './drawing.js';
import { MACHINES } from './machines.js';
import { solveFabric, solveSelector, solveThreePhase, type FabricAnswer } from './problems.js';
import type { FabricKind } from './router.js';

export { ABOUT } from './about.js';

function fabric(id: FabricKind, summary: string, guarantee: string): Entry {
  return {
    id,
    summary,
    guarantee,
    roles: ['planned', 'tabled', 'sizing'],
    solve: (problem) => solveFabric([id], problem),
  };
}

export const CATALOGUE = withExamples('multistage', CHANG_LEE, [
  fabric('crossbar', 'One element with a crosspoint for every pair.', 'Never blocks, with N² crosspoints.'),
  fabric(
    'clos-strict',
    'Three stages, with enough middle switches that no connection ever moves.',
    'Never blocks with m + n - 1 middle switches, for outer switches of m inputs and n outputs.',
  ),
  fabric(
    'clos-rearrangeable',
    'Three stages, with as many middle switches as an outer one has ports.',
    'Any matching. One more connection moves others between two middle switches only.',
  ),
  fabric(
    'benes',
    'A Clos network nested down to 2×2 elements, routed by the looping algorithm.',
    'Any matching, on N log N - N/2 elements, in O(N log N) time.',
  ),
  fabric('cantor', 'log N Benes planes behind selectors.', 'Never blocks, and never moves a connection.'),
  {
    ...fabric(
      'x2',
      'Stages with one path for each pair, nested along any factors, and their mirror image.',
      'X2 routes every circular unimodal permutation, and 2X their inverses.',
    ),
    id: 'x2-2x',
    aliases: ['x2'],
    solve: (problem) => solveFabric(['x2', '2x'], problem),
  },
  fabric(
    'banyan',
    'Self-routing: each stage of 2×2 elements steers by one bit of the output.',
    'Routes consecutive inputs with rising outputs. Otherwise it names the link that two cells need.',
  ),
  fabric('batcher-banyan', 'A bitonic sorter, and then a banyan.', 'Any matching, with no central router.'),
  orWith(entryOf(MACHINES[0], CROSSBAR_RUNS), 'requests', solveThreePhase),
  {
    id: 'concentrator',
    summary: 'A comparator network for the n largest of M keys: two half sorters and n comparators.',
    guarantee: 'Exactly the n largest, in no order.',
    roles: ['sizing'],
    solve: (problem) => solveSelector('concentrator', problem),
  },
  {
    id: 'fast-knockout',
    summary: 'Generates a tournament for the L largest keys, in order.',
    guarantee: 'Exactly the L largest, sorted; 18 comparators for 4 of 8.',
    roles: ['sizing'],
    solve: (problem) => solveSelector('fast-knockout', problem),
  },
]);

export function drawAnswer({ fabric, rounds }: Partial<FabricAnswer>): string | undefined {
  return fabric && rounds && drawFabric(fabric, rounds);
}

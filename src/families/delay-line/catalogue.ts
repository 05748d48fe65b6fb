import { withExamples, type Entry } from '../../contract/catalogue.js';
import { CHANG_LEE } from '../../contract/sources.js';
import { verifySlotTrace } from '../../machines/traces.js';
import type { DelayLineDesign } from './design.js';
import { MACHINES } from './machines.js';
import { DESIGNS } from './policies/index.js';
import { solveChain, solveConstruction } from './problems.js';

export { ABOUT } from './about.js';

function entryOf(design: DelayLineDesign): Entry {
  const machine = MACHINES.find((each) => each.id === design.id);
  return {
    ...design,
    solve: (problem) => solveConstruction(design, problem),
    ...(machine && { verify: (trace) => verifySlotTrace(machine, trace) }),
  };
}

export const CATALOGUE = withExamples('delay-line', CHANG_LEE, [
  {
    id: 'sdl-core',
    summary: 'A chain of memory cells, each a 2×2 switch with a loop of fibre, played from its states.',
    guarantee: 'Packets move by the states of the switches alone, as in every design of this family.',
    roles: ['sizing'],
    solve: solveChain,
  },
  ...DESIGNS.map(entryOf),
]);

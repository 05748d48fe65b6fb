import { withExamples, type Entry } from '../crossbar/catalogue.js';
import { CHANG_LEE } from '../../contract/sources.js';
import { verifySlotTrace } from '../../machines/replay.js';
import { CONSTRUCTIONS } from './constructions.js';
import type { Construction } from './design.js';
import { DELAY_LINE_MACHINES } from './machines.js';
import { solveChain, solveConstruction } from './problems.js';

function entryOf(construction: Construction): Entry {
  const { id, summary, guarantee, source, roles } = construction;
  const machine = DELAY_LINE_MACHINES.find((each) => each.id === id);
  return {
    id,
    summary,
    guarantee,
    source,
    roles,
    solve: (problem) => solveConstruction(construction, problem),
    ...(machine && { verify: (trace) => verifySlotTrace(machine, trace) }),
  };
}

export const DELAY_LINE_CATALOGUE = withExamples('delay-line', [
  {
    id: 'sdl-core',
    summary: 'A chain of memory cells, each a 2×2 switch with a loop of fibre, played from its states.',
    guarantee: 'Packets move by the states of the switches alone, as in every design of this family.',
    source: CHANG_LEE,
    roles: ['sizing'],
    solve: solveChain,
  },
  ...CONSTRUCTIONS.map(entryOf),
]);

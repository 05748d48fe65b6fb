import { orWith, withExamples, type Entry } from '../../contract/catalogue.js';
import { LIU, TIEN_KE, ZHANG_YANG } from '../../contract/sources.js';
import type { MachineDesign } from '../../machines/design.js';
import { entryOf, type Runs } from '../../machines/runs.js';
import { checkWdmRates } from './admissibility.js';
import { switchChip } from './chip/bursts.js';
import { listCandidates, routeChip } from './chip/routing.js';
import { MACHINES } from './machines.js';
import { coverPrefixes } from './problems.js';
import { RUN_OPTIONS, runWdm, traceWdm } from './runs.js';
import { sizeWdm } from './sizing.js';
import { matchBacklog, placePackets, scheduleFibre } from './slots.js';

export { ABOUT } from './about.js';

const RUNS: Runs = { options: RUN_OPTIONS, run: runWdm, trace: traceWdm };

/** A problem with this key asks for one decision, and not for a run. */
const DECISIONS: Partial<Record<string, [key: string, solve: Entry['solve']]>> = {
  'augment-to-full': ['queueLengths', scheduleFibre],
  mpwfpp: ['backlog', matchBacklog],
  'wdm-opcut-loh': ['groups', coverPrefixes],
  'wopis-rhnn': ['packets', placePackets],
};

function designEntry(design: MachineDesign): Entry {
  const decision = DECISIONS[design.id];
  return decision ? orWith(entryOf(design, RUNS), ...decision) : entryOf(design, RUNS);
}

export const CATALOGUE = withExamples('wdm', LIU, [
  ...MACHINES.map(designEntry),
  {
    id: 'wdm-admissibility',
    summary:
      'Says whether rates can be carried under limited conversion, and names the fullest set of wavelengths.',
    guarantee: 'Exact, with rates rounded to a billionth of a channel.',
    roles: ['supervised', 'sizing'],
    solve: (problem) => checkWdmRates(problem as never),
  },
  {
    id: 'noc-energy-routing',
    summary: 'Light paths and next-hop tables for a chip of micro-ring routers, around any failed links.',
    guarantee: 'The least energy, or the fewest hops and then the fewest rings.',
    roles: ['tabled', 'sizing'],
    solve: (problem) => routeChip(problem as never),
  },
  {
    id: 'noc-adaptive-routing',
    summary: "Lists a router's next hops on shortest paths, those with the fewest rings first.",
    guarantee: 'Always the fewest hops.',
    roles: ['tabled', 'sizing'],
    solve: listCandidates,
  },
  {
    id: 'noc-burst-switching',
    summary: 'Carries messages over a chip as bursts behind a one-way reservation, or as circuits.',
    guarantee: 'No wavelength of a link is booked twice, and a burst needs one control packet.',
    roles: ['sizing'],
    solve: (problem) => switchChip(problem as never),
  },
  {
    id: 'wdm-sizing',
    summary:
      'Delay lines or conversion for a loss target, crosspoints saved, pipeline depth, and energy against hops.',
    guarantee: 'Exact for crosspoints and energy. The rest is by seeded simulation.',
    source: [LIU, ZHANG_YANG, TIEN_KE].join('; '),
    roles: ['sizing'],
    solve: (problem) => sizeWdm(problem as never),
  },
]);

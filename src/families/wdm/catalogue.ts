import { z } from 'zod';
import { parseProblem } from '../../contract/problem.js';
import { LIU, TIEN_KE, ZHANG_YANG } from '../../contract/sources.js';
import { verifySlotTrace } from '../../machines/replay.js';
import { hasKey, withExamples, type Entry } from '../crossbar/catalogue.js';
import { checkWdmRates } from './admissibility.js';
import { switchChip } from './chip/bursts.js';
import { listCandidates, routeChip } from './chip/routing.js';
import type { Design } from './design.js';
import { slotSystemOf } from './machine.js';
import { DESIGNS } from './policies/index.js';
import { coverPrefixes, placePackets } from './problems.js';
import { RUN_OPTIONS, runWdm, traceWdm } from './runs.js';
import { sizeWdm } from './sizing.js';

/** A design's problem is its parameters, beside the keys that say what to do with it. */
function designEntry(design: Design): Entry {
  const { id, summary, guarantee, source } = design;
  return {
    id,
    summary,
    guarantee,
    source,
    roles: ['supervised'],
    verify: (trace) => verifySlotTrace(slotSystemOf(design), trace),
    solve(problem) {
      if (id === 'wdm-opcut-loh' && hasKey(problem, 'groups')) return coverPrefixes(problem);
      if (id === 'wopis-rhnn' && hasKey(problem, 'packets')) return placePackets(problem);
      const { trace, ...rest } = parseProblem(z.looseObject({ trace: z.boolean().optional() }), problem);
      const part = (isOption: boolean): Record<string, unknown> =>
        Object.fromEntries(
          Object.entries(rest).filter(([key]) => hasKey(RUN_OPTIONS.shape, key) === isOption),
        );
      return (trace ? traceWdm : runWdm)(id, part(false), part(true));
    },
  };
}

export const WDM_CATALOGUE = withExamples('wdm', [
  ...DESIGNS.map(designEntry),
  {
    id: 'wdm-admissibility',
    summary:
      'Says whether rates can be carried under limited conversion, and names the fullest set of wavelengths.',
    guarantee: 'Exact, with rates rounded to a billionth of a channel.',
    source: LIU,
    roles: ['supervised', 'sizing'],
    solve: (problem) => checkWdmRates(problem as never),
  },
  {
    id: 'noc-energy-routing',
    summary: 'Light paths and next-hop tables for a chip of micro-ring routers, around any failed links.',
    guarantee: 'The least energy, or the fewest hops and then the fewest rings.',
    source: LIU,
    roles: ['tabled', 'sizing'],
    solve: (problem) => routeChip(problem as never),
  },
  {
    id: 'noc-adaptive-routing',
    summary: "Lists a router's next hops on shortest paths, those with the fewest rings first.",
    guarantee: 'Always the fewest hops.',
    source: LIU,
    roles: ['tabled', 'sizing'],
    solve: listCandidates,
  },
  {
    id: 'noc-burst-switching',
    summary: 'Carries messages over a chip as bursts behind a one-way reservation, or as circuits.',
    guarantee: 'No wavelength of a link is booked twice, and a burst needs one control packet.',
    source: LIU,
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

import { z } from 'zod';
import { hasKey, withExamples } from '../../contract/catalogue.js';
import { parseProblem } from '../../contract/problem.js';
import { CHANG_LEE } from '../../contract/sources.js';
import { runQuasiNetwork, type QuasiNetworkProblem } from './network-run.js';
import { ELEMENT_KINDS } from './policies/qc-switch.js';
import {
  elementCost,
  sizeOverbooking,
  sizeQuasiBenes,
  type OverbookingQuestion,
  type QuasiBenesQuestion,
} from './sizing.js';
import { runQuasiSwitch, type QuasiSwitchProblem, type QuasiSwitchRun } from './switch-run.js';

export { ABOUT } from './about.js';

function runAs(kind: string, problem: unknown): QuasiSwitchRun {
  return runQuasiSwitch({ ...parseProblem(z.looseObject({}), problem), kind } as QuasiSwitchProblem);
}

const element = z.looseObject({
  kind: z.enum(ELEMENT_KINDS).default('shared-memory'),
  ports: z.int(),
  capacity: z.int(),
});

export const CATALOGUE = withExamples('quasi-circuit', CHANG_LEE, [
  {
    id: 'qc-switch',
    summary:
      'A switch that keeps frames whole: shared memory, crosspoint buffers, load-balanced or input-buffered.',
    guarantee:
      'With no overbooking: no loss, and one delay for each pair, of 1 frame or at most 2N - 1 if load-balanced.',
    roles: ['sizing'],
    solve(problem) {
      const { kind, ports, capacity } = parseProblem(element, problem);
      return { ...runAs(kind, problem), ...elementCost(kind, ports, capacity) };
    },
  },
  {
    id: 'qc-network',
    summary: 'Admits flows over a network of such switches, and polices them where they enter.',
    guarantee: 'While the rates fit every link: no loss, order kept, and jitter of at most two frames.',
    roles: ['tabled'],
    solve: (problem) => runQuasiNetwork(problem as QuasiNetworkProblem),
  },
  {
    id: 'qc-clos',
    summary: 'Three stages of such switches, with packets dealt round the middle ones.',
    guarantee:
      'No loss if inner links carry p²q cells a frame more than outer ones, or q - 1 more with shared counters.',
    roles: ['sizing'],
    solve: (problem) => runAs('clos', problem),
  },
  {
    id: 'qc-benes',
    summary: 'The Clos form nested down to 2×2 elements, routed by toggles and address bits.',
    guarantee:
      'No loss if the innermost links carry 4N - 8 cells a frame more, or N - log N - 1 with shared toggles.',
    roles: ['tabled', 'sizing'],
    solve: (problem) =>
      hasKey(problem, 'lineRateGbps')
        ? sizeQuasiBenes(problem as QuasiBenesQuestion)
        : runAs('benes', problem),
  },
  {
    id: 'qc-lossy',
    summary: 'Statistical admission: overbooks a link as far as a Chernoff bound allows.',
    guarantee: 'For independent flows, a frame overflows with at most the chosen chance.',
    roles: ['tabled', 'sizing'],
    solve: (problem) => sizeOverbooking(problem as OverbookingQuestion),
  },
]);

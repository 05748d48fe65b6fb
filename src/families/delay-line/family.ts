import type { Family } from '../../contract/family.js';
import { Lazy } from '../../kernels/lazy.js';
import type { MachineDesign } from '../../machines/design.js';
import { INTERCHANGE, WRONG_SWITCH } from './part.js';

export const FAMILY: Family<MachineDesign> = {
  name: 'delay-line',
  parts: [{ ...INTERCHANGE, code: new Lazy(() => import('./driver.js')) }],
  catalogue: new Lazy(() => import('./catalogue.js')),
  machines: { faults: [WRONG_SWITCH], code: new Lazy(() => import('./machines.js')) },
  question: { name: 'delay-line', code: new Lazy(() => import('./question.js')) },
};

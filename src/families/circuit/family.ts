import type { Family } from '../../contract/family.js';
import { Lazy } from '../../kernels/lazy.js';
import { CIRCUIT } from './part.js';

export const FAMILY: Family = {
  name: 'circuit',
  parts: [{ ...CIRCUIT, code: new Lazy(() => import('./driver.js')) }],
  catalogue: new Lazy(() => import('./catalogue.js')),
  question: { name: 'frame', code: new Lazy(() => import('./sizing/question.js')) },
};

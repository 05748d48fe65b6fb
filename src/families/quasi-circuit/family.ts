import type { Family } from '../../contract/family.js';
import { Lazy } from '../../kernels/lazy.js';
import { QUASI_CIRCUIT } from './part.js';

export const FAMILY: Family = {
  name: 'quasi-circuit',
  parts: [{ ...QUASI_CIRCUIT, code: new Lazy(() => import('./driver.js')) }],
  catalogue: new Lazy(() => import('./catalogue.js')),
};

import type { Family } from '../../contract/family.js';
import { Lazy } from '../../kernels/lazy.js';
import { TURNTABLE } from './part.js';

export const FAMILY: Family = {
  name: 'toy',
  parts: [{ ...TURNTABLE, code: new Lazy(() => import('./driver.js')) }],
  catalogue: new Lazy(() => import('./catalogue.js')),
};

import type { Family } from '../../contract/family.js';
import type { FigureKinds } from '../../contract/stage.js';
import { Lazy } from '../../kernels/lazy.js';
import { QUASI_CIRCUIT } from './part.js';

export const FAMILY: Family & FigureKinds = {
  name: 'quasi-circuit',
  parts: [{ ...QUASI_CIRCUIT, code: new Lazy(() => import('./driver.js')) }],
  counters: ['policedCells', 'overflowCells'],
  catalogue: new Lazy(() => import('./catalogue.js')),
};

import type { Family } from '../../contract/family.js';
import type { FigureKinds } from '../../contract/stage.js';
import { Lazy } from '../../kernels/lazy.js';
import type { MachineDesign } from '../../machines/design.js';
import { CELL_FAULTS } from '../../machines/meters.js';
import { CHASSIS } from './part.js';

export const FAMILY: Family<MachineDesign> & FigureKinds = {
  name: 'load-balanced',
  parts: [{ ...CHASSIS, code: new Lazy(() => import('./driver.js')) }],
  counters: ['cellsFlushed', 'cellsReordered', 'recoveries'],
  catalogue: new Lazy(() => import('./catalogue.js')),
  machines: { faults: CELL_FAULTS, code: new Lazy(() => import('./machines.js')) },
  question: { name: 'router', code: new Lazy(() => import('./sizing/question.js')) },
};

import type { Family } from '../../contract/family.js';
import type { FigureKinds } from '../../contract/stage.js';
import { Lazy } from '../../kernels/lazy.js';
import type { MachineDesign } from '../../machines/design.js';
import { FAULT_KINDS, LINE_CARDS } from './part.js';

export const FAMILY: Family<MachineDesign> & FigureKinds = {
  name: 'buffer',
  parts: [{ ...LINE_CARDS, code: new Lazy(() => import('./driver.js')) }],
  counters: [
    'ownRuleFrames',
    'headMisses',
    'headOverflows',
    'dramConflicts',
    'droppedAtLimit',
    'droppedAtMemory',
    'droppedAtTail',
  ],
  catalogue: new Lazy(() => import('./catalogue.js')),
  machines: { faults: FAULT_KINDS, code: new Lazy(() => import('./machines.js')) },
  question: { name: 'buffer', code: new Lazy(() => import('./sizing/question.js')) },
};

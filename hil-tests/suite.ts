// What `heddle hil` runs, in this order: each group leans on those before it.
import { loadEverything } from '#dist/families/index.js';
import type { Scenario } from '#dist/hil/scenario.js';
import { CHASSIS } from './chassis.js';
import { CHIP } from './chip.js';
import { CIRCUIT } from './circuit.js';
import { FABRICS } from './fabrics.js';
import { FRAMING } from './framing.js';
import { HANDSHAKE } from './handshake.js';
import { INTERCHANGE } from './interchange.js';
import { LINE_CARDS } from './line-cards.js';
import { LOOP } from './loop.js';
import { SUPERVISED_MACHINES } from './machines.js';
import { PROGRAMS } from './programs.js';
import { QUASI_CIRCUIT } from './quasi-circuit.js';
import { REPORTS } from './reports.js';
import { SUPERVISED } from './supervised.js';
import { WDM } from './wdm.js';

// A board may have any part.
await loadEverything();

export const SUITE: Scenario[] = [
  ...HANDSHAKE,
  ...FRAMING,
  ...PROGRAMS,
  ...REPORTS,
  ...CIRCUIT,
  ...LINE_CARDS,
  ...SUPERVISED,
  ...SUPERVISED_MACHINES,
  ...WDM,
  ...CHIP,
  ...CHASSIS,
  ...FABRICS,
  ...QUASI_CIRCUIT,
  ...INTERCHANGE,
  ...LOOP,
];

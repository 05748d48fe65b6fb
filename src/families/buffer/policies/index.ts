import type { BufferDesign } from '../design.js';
import { cfdsRenaming } from './cfds-renaming.js';
import { cfdsScheduler } from './cfds-scheduler.js';
import { cfds } from './cfds.js';
import { ecqf } from './ecqf.js';
import { hsd } from './hsd.js';
import { mdqf } from './mdqf.js';
import { mdqfp } from './mdqfp.js';
import { phsdIom } from './phsd-iom.js';
import { phsd } from './phsd.js';
import { pingPong } from './ping-pong.js';
import { rads } from './rads.js';
import { sphsdMarbd } from './sphsd-marbd.js';
import { sphsdMirbd } from './sphsd-mirbd.js';
import { sphsdPrototype } from './sphsd-prototype.js';
import { sphsdTail } from './sphsd-tail.js';
import { tailCache } from './tail-cache.js';

export const DESIGNS: readonly BufferDesign[] = [
  tailCache,
  mdqf,
  mdqfp,
  ecqf,
  hsd,
  pingPong,
  rads,
  cfds,
  cfdsRenaming,
  cfdsScheduler,
  phsd,
  phsdIom,
  sphsdTail,
  sphsdMirbd,
  sphsdMarbd,
  sphsdPrototype,
];

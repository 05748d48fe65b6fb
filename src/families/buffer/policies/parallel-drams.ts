import type { BufferDesign } from '../design.js';
import { phsdIom } from './phsd-iom.js';
import { phsd } from './phsd.js';
import { sphsdMarbd } from './sphsd-marbd.js';
import { sphsdMirbd } from './sphsd-mirbd.js';
import { sphsdTail } from './sphsd-tail.js';

/** The buffers that stripe each flow over k DRAMs. */
export const DESIGNS: BufferDesign[] = [phsd, phsdIom, sphsdTail, sphsdMirbd, sphsdMarbd];

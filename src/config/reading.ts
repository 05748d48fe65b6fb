import { z } from 'zod';
import { integer } from '../contract/problem.js';
import { between, duration } from '../contract/units.js';
import { MAX_PORTS } from '../kernels/matrix.js';
import { LAYOUTS } from '../traffic/traffic-file.js';

/** The keys of `emulator.traffic` that settle how its file is read. Each is one of ReadOptions. */
export const readingKeys = {
  layout: z.enum(LAYOUTS).optional().describe("Settles what the file's table is"),
  decimal: z.enum(['point', 'comma']).optional().describe('Settles whether 1,234 is a fraction'),
  ports: integer(1, MAX_PORTS).optional().describe('For a list that leaves out some ports'),
  firstPort: integer(0, 1).optional().describe('The number that a list gives its first port'),
  window: between(duration, '1ms', '1000h').optional().describe('Adds up the coflows of each such time'),
};

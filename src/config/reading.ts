import { z } from 'zod';
import { integer } from '../contract/problem.js';
import { between, duration } from '../contract/units.js';
import { MAX_PORTS } from '../kernels/matrix.js';
import { LABELS, LAYOUTS, MATCHES, ORIENTS, TOTALS } from '../traffic/traffic-file.js';

const nameOrNumber = z.union([z.string().min(1), z.int().min(1)]).optional();

/** The keys of `emulator.traffic` that settle how its file is read. Each is one of ReadOptions. */
export const readingKeys = {
  layout: z.enum(LAYOUTS).optional().describe("Settles what the file's table is"),
  decimal: z.enum(['point', 'comma']).optional().describe('Settles whether 1,234 is a fraction'),
  ports: integer(1, MAX_PORTS).optional().describe('For a list that leaves out some ports'),
  firstPort: integer(0, 1).optional().describe('The number that a list gives its first port'),
  window: between(duration, '1ms', '1000h')
    .optional()
    .describe('Adds up the coflows or timed flows of each such time'),
  labels: z.enum(LABELS).optional().describe("Settles whether a table's first row and column are labels"),
  match: z.enum(MATCHES).optional().describe('Settles what makes a row and a column one port'),
  totals: z.enum(TOTALS).optional().describe('Settles whether a table has a row or a column of totals'),
  orient: z.enum(ORIENTS).optional().describe("Whether the sources are the file's rows or its columns"),
  empty: z.string().optional().describe('A word that stands for no traffic, such as NaN'),
  column: nameOrNumber.describe("The name or number of a list's column of traffic"),
  sourceColumn: nameOrNumber.describe("The name or number of a list's column of sources"),
  destinationColumn: nameOrNumber.describe("The name or number of a list's column of destinations"),
  timeColumn: nameOrNumber.describe("The name or number of a list's column of times"),
  sheet: nameOrNumber.describe("The name or number of a workbook's sheet"),
  array: z.string().optional().describe("The name of one of the file's arrays"),
};

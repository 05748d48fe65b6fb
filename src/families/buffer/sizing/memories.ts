import { InputError, quote } from '../../../kernels/errors.js';

/** A null is a figure that the source does not give. */
export interface MemoryPart {
  readonly id: string;
  readonly kind: 'SRAM' | 'DRAM';
  readonly chipMbit: number | null;
  readonly pinMbit: number | null;
  readonly clockMHz: number;
  /** The narrowest and widest data bus of a chip. */
  readonly chipPins: readonly [number, number];
  readonly accessNs: number | null;
  /** The longest. */
  readonly burstWords: number | null;
  readonly banks: number | null;
  readonly pinGbps: number;
}

// prettier-ignore
const ROWS = [
  // id, kind, Mbit a chip, Mbit a pin, MHz, pins, access ns, burst, banks, Gb/s a pin
  ['ddr3-1600k', 'DRAM', 1024, 256,  800,  [4, 4],   53.1, 8,    8,    1.6],
  ['ddr3-2133',  'DRAM', 8192, 2048, 1066, [4, 8],   46.1, 8,    8,    2.13],
  ['gddr5',      'DRAM', 1024, 64,   2500, [16, 32], 40,   8,    16,   5],
  ['rldram2',    'DRAM', 576,  64,   533,  [9, 18],  15,   8,    8,    1.06],
  ['rldram3',    'DRAM', 1024, 64,   1066, [18, 36], 10,   8,    16,   2.13],
  ['xdr',        'DRAM', 1024, 512,  800,  [2, 16],  null, 16,   8,    6.4],
  ['xdr2',       'DRAM', null, null, 800,  [2, 32],  null, null, null, 12.8],
  ['ddr2-sram',  'SRAM', 72,   null, 300,  [9, 36],  3.33, 4,    null, 0.6],
  ['qdr2-sram',  'SRAM', 72,   null, 300,  [9, 36],  1.67, 4,    null, 0.6],
  ['ddr3-sram',  'SRAM', 288,  null, 500,  [9, 36],  2,    4,    null, 1],
  ['qdr3-sram',  'SRAM', 288,  null, 500,  [9, 36],  1,    4,    null, 1],
] as const;

/** Mutter's Tables 2.1, 2.2 and 3.3, which describe the parts of 2010. */
export const MEMORY_PARTS: readonly MemoryPart[] = ROWS.map(
  ([id, kind, chipMbit, pinMbit, clockMHz, chipPins, accessNs, burstWords, banks, pinGbps]) => {
    return { id, kind, chipMbit, pinMbit, clockMHz, chipPins, accessNs, burstWords, banks, pinGbps };
  },
);

export function dramPart(id: string): MemoryPart {
  const drams = MEMORY_PARTS.filter(({ kind }) => kind === 'DRAM');
  const part = drams.find((each) => each.id === id);
  if (part) return part;
  throw new InputError(
    `part must be a DRAM, one of ${drams.map((each) => each.id).join(', ')}, not ${quote(id)}`,
  );
}

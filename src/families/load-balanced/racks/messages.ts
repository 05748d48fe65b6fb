// What a chassis and its host tell each other in every frame. docs/protocol.md gives the layouts.
import { BitReader, BitWriter } from '../../../kernels/bits.js';
import { InputError } from '../../../kernels/errors.js';
import type { Mirrors } from '../policies/mems-fabric.js';
import type { PartFlags, Parts } from './chassis.js';

/** Part of an epoch, on its way to the shadow bank. The hash is of the whole, and names it. */
export interface Piece {
  readonly hash: number;
  readonly totalBytes: number;
  readonly offset: number;
  readonly bytes: Uint8Array;
}

export const PIECE_HEADER_BYTES = 12;

export function packPiece({ hash, totalBytes, offset, bytes }: Piece): Uint8Array {
  const header = new BitWriter();
  for (const word of [hash, totalBytes, offset]) header.write(word, 32);
  const payload = new Uint8Array(PIECE_HEADER_BYTES + bytes.length);
  payload.set(header.finish());
  payload.set(bytes, PIECE_HEADER_BYTES);
  return payload;
}

export function unpackPiece(payload: Uint8Array): Piece {
  const bits = new BitReader(payload);
  const [hash, totalBytes, offset] = [bits.read(32), bits.read(32), bits.read(32)];
  const bytes = payload.subarray(PIECE_HEADER_BYTES);
  if (offset + bytes.length > totalBytes) throw new InputError('the piece runs past the end of its epoch');
  return { hash, totalBytes, offset, bytes };
}

/** The parts that the board is to treat as dead, and whether its lines take no more cells. */
export interface Drill {
  readonly pulled: PartFlags;
  readonly holdsArrivals: boolean;
}

export function packDrill({ pulled, holdsArrivals }: Drill): Uint8Array {
  const bits = new BitWriter();
  bits.write(Number(holdsArrivals), 8);
  for (const flag of pulled) bits.write(flag, 1);
  return bits.finish();
}

export function readDrill(parts: Parts, bits: BitReader): Drill {
  return { holdsArrivals: bits.read(8) === 1, pulled: new Uint8Array(parts.count).map(() => bits.read(1)) };
}

/** What has become of the epoch in the shadow bank. The order gives each its number. */
export const SHADOW_STATES = ['empty', 'filling', 'settling', 'live', 'overtaken', 'invalid'] as const;

const COUNTS = [
  'liveEpoch',
  // The live epoch has lost a part or a link since it began.
  'isDamaged',
  'shadowHash',
  'shadowBytes',
  'shadowState',
  // Of the live epoch: its recovery by the board's clock, all 0 if no event led to it.
  'eventToCommitUs',
  'commitToApplyUs',
  'applyToLiveUs',
  'outageUs',
  'mirrorsMoved',
  // The pairs of its cards that its tables never join, and the most cells in any resequencer.
  'darkPairs',
  'resequencerCells',
  // Since boot.
  'flushedCells',
  'reorderedCells',
] as const;

export type ChassisCounts = Record<(typeof COUNTS)[number], number>;

export interface ChassisReport extends ChassisCounts {
  readonly alive: PartFlags;
  readonly pulled: PartFlags;
  /** By the live epoch. */
  readonly used: PartFlags;
  readonly mirrors: Mirrors;
}

/** A value of up to 28 bits takes four bytes on the wire. */
const VALUE_BITS = 28;
const MIRROR_BITS = 7;

const valuesFor = (count: number, width: number): number => Math.ceil((count * width) / VALUE_BITS);

export function reportSizes({ count, chassis }: Parts): {
  counts: number;
  packed: number;
  largestPacked: number;
} {
  const packed = 3 * valuesFor(count, 1) + valuesFor(chassis.switches * chassis.racks, MIRROR_BITS);
  return { counts: COUNTS.length, packed, largestPacked: 2 ** VALUE_BITS - 1 };
}

export function packReport(
  parts: Parts,
  report: ChassisReport,
): { counts: Uint32Array; packed: Uint32Array } {
  const packed = new Uint32Array(reportSizes(parts).packed);
  let first = 0;
  const write = (fields: ArrayLike<number>, width: number, bias = 0): void => {
    const perValue = VALUE_BITS / width;
    for (let at = 0; at < fields.length; at++)
      packed[first + ((at / perValue) | 0)] |= (fields[at] + bias) << (width * (at % perValue));
    first += valuesFor(fields.length, width);
  };
  for (const flags of [report.alive, report.pulled, report.used]) write(flags, 1);
  write(report.mirrors, MIRROR_BITS, 1);
  return { counts: Uint32Array.from(COUNTS, (name) => report[name]), packed };
}

/** Later firmware may add counts at the end. */
export function unpackReport(
  parts: Parts,
  counts: Uint32Array | undefined,
  packed: Uint32Array | undefined,
): ChassisReport {
  const { switches, racks } = parts.chassis;
  if (!counts || counts.length < COUNTS.length || packed?.length !== reportSizes(parts).packed)
    throw new InputError("the chassis's report is missing, or is not of its size");
  let first = 0;
  const read = <Fields extends PartFlags | Mirrors>(fields: Fields, width: number, bias = 0): Fields => {
    const perValue = VALUE_BITS / width;
    for (let at = 0; at < fields.length; at++)
      fields[at] =
        ((packed[first + ((at / perValue) | 0)] >> (width * (at % perValue))) & ~(-1 << width)) - bias;
    first += valuesFor(fields.length, width);
    return fields;
  };
  const [alive, pulled, used] = [0, 1, 2].map(() => read(new Uint8Array(parts.count), 1));
  const mirrors = read(new Int16Array(switches * racks), MIRROR_BITS, 1);
  if (mirrors.some((to) => to >= racks))
    throw new InputError('a mirror points to a rack that does not exist');
  const named = Object.fromEntries(COUNTS.map((name, index) => [name, counts[index]])) as ChassisCounts;
  return { ...named, alive, pulled, used, mirrors };
}

import { InputError, requireInteger } from '../../../kernels/errors.js';

/** Racks of linecards, joined through MEMS switches. The board's ports are its card slots, rack by rack. */
export interface Chassis {
  readonly racks: number;
  readonly cardsPerRack: number;
  readonly switches: number;
  /** The crossbar slices that a rack needs, and how many more it has. */
  readonly slices: number;
  readonly spareSlices: number;
  /** From a mirror being told to move until it carries light. */
  readonly settleMicroseconds: number;
  /** It can be told to treat parts as dead. */
  readonly canDrill: boolean;
}

/** A report has seven bits for a mirror's rack plus one. */
export const MAX_RACKS = 127;
/** A crossbar's table has a byte for a switch. */
export const MAX_SWITCHES = 255;
export const MAX_SLICES = 64;

/** Throws an InputError that names the field that is out of range. */
export function vetChassis(chassis: Chassis, ports: number): void {
  const cards = requireInteger('racks', chassis.racks, 1, MAX_RACKS) * chassis.cardsPerRack;
  if (ports !== cards) throw new InputError(`ports must be racks × cardsPerRack, which is ${cards}`);
  requireInteger('switches', chassis.switches, 1, MAX_SWITCHES);
  requireInteger('slices', chassis.slices, 1, MAX_SLICES);
  requireInteger('spare_slices', chassis.spareSlices, 0, MAX_SLICES);
}

export const PART_KINDS = ['card', 'rack', 'switch', 'slice'] as const;

export interface PartName {
  readonly part: (typeof PART_KINDS)[number];
  /** Of the switch, or of the rack. */
  readonly number: number;
  /** Of a card or a slice, in its rack. */
  readonly place?: number | undefined;
}

/** A part fails or returns, in an emulated chassis. */
export interface PartEvent extends PartName {
  readonly frame: number;
  readonly action: 'pull' | 'insert';
}

/** A flag for every part that can fail, in the order of `Parts`. */
export type PartFlags = Uint8Array;

/** Numbers a chassis's parts: the cards rack by rack, then the switches, then the slices rack by rack. */
export class Parts {
  readonly cards: number;
  readonly slicesPerRack: number;
  readonly count: number;

  constructor(readonly chassis: Chassis) {
    this.cards = chassis.racks * chassis.cardsPerRack;
    this.slicesPerRack = chassis.slices + chassis.spareSlices;
    this.count = this.cards + chassis.switches + chassis.racks * this.slicesPerRack;
  }

  cardsOf(flags: PartFlags, rack: number): PartFlags {
    return flags.subarray(rack * this.chassis.cardsPerRack, (rack + 1) * this.chassis.cardsPerRack);
  }

  switchesOf(flags: PartFlags): PartFlags {
    return flags.subarray(this.cards, this.cards + this.chassis.switches);
  }

  slicesOf(flags: PartFlags, rack: number): PartFlags {
    const first = this.cards + this.chassis.switches + rack * this.slicesPerRack;
    return flags.subarray(first, first + this.slicesPerRack);
  }

  /** The cards flagged in each rack. */
  sizesOf(flags: PartFlags): Int32Array {
    return new Int32Array(this.chassis.racks).map((_, rack) => countOf(this.cardsOf(flags, rack)));
  }

  /** A rack stands for its cards. Throws an InputError if there is no such part. */
  mark(flags: PartFlags, { part, number, place }: PartName, value: 0 | 1): void {
    const [what, count] = part === 'switch' ? [part, this.chassis.switches] : ['rack', this.chassis.racks];
    if (number >= count) throw new InputError(`there is no ${what} ${number}; they are 0 to ${count - 1}`);
    if ((part === 'card' || part === 'slice') !== (place !== undefined))
      throw new InputError(
        `a ${part} is named by ${place === undefined ? 'its rack and its place' : 'one number'}`,
      );
    if (part === 'switch') this.switchesOf(flags)[number] = value;
    else if (place === undefined) this.cardsOf(flags, number).fill(value);
    else {
      const row = part === 'card' ? this.cardsOf(flags, number) : this.slicesOf(flags, number);
      if (place >= row.length)
        throw new InputError(`a rack has ${part}s 0 to ${row.length - 1}, and no ${place}`);
      row[place] = value;
    }
  }
}

export function countOf(flags: PartFlags): number {
  let count = 0;
  for (let index = 0; index < flags.length; index++) count += flags[index];
  return count;
}

export function flagged(flags: PartFlags): number[] {
  return [...flags.keys()].filter((index) => flags[index]);
}

export function isWithin(used: PartFlags, alive: PartFlags): boolean {
  for (let index = 0; index < used.length; index++) if (used[index] > alive[index]) return false;
  return true;
}

export function isSame(one: ArrayLike<number>, other: ArrayLike<number>): boolean {
  for (let index = 0; index < one.length; index++) if (one[index] !== other[index]) return false;
  return one.length === other.length;
}

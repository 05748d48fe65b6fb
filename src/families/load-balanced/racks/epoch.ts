// An epoch is all that a chassis needs to run one population. docs/protocol.md gives its packed form.
import { BitReader, bitsFor, BitWriter } from '../../../kernels/bits.js';
import { InputError } from '../../../kernels/errors.js';
import { setCrossbars, type Crossbars, type Mirrors } from '../policies/mems-fabric.js';
import { unrollRing } from '../policies/ring-schedule.js';
import { countOf, type PartFlags, type Parts } from './chassis.js';
import { Population } from './population.js';

export interface Epoch {
  readonly number: number;
  /** Its cards, the switches that have links, and the slices that carry data. */
  readonly uses: PartFlags;
  readonly links: Mirrors;
  /** The compact form, from which a board derives its crossbars' tables, or else those tables. */
  readonly routes: { readonly ring: Uint16Array } | Crossbars;
}

const [UNUSED, ROTATION, LISTED] = [0, 1, 2];

/** Where a ring's tables are derived. It is made once, since fresh megabytes cost more than filling them. */
export class TableRoom {
  private readonly entries: Uint16Array;

  constructor(private readonly parts: Parts) {
    this.entries = new Uint16Array(3 * parts.cards ** 2).fill(1);
  }

  /** The result lasts until the next call. */
  crossbarsOf({ uses, links, routes }: Epoch): Crossbars {
    if (!('ring' in routes)) return routes;
    const size = routes.ring.length ** 2;
    const [table, sending, receiving] = [0, 1, 2].map((third) =>
      this.entries.subarray(third * size, (third + 1) * size),
    );
    const population = new Population(this.parts.sizesOf(uses));
    return setCrossbars(population, unrollRing(routes.ring, table), links, { sending, receiving });
  }
}

export function mostEpochBytes({ chassis, cards, count }: Parts): number {
  return 6 + count + chassis.switches * (1 + chassis.racks) + 2 * cards * cards;
}

export function packEpoch(parts: Parts, { number, uses, links, routes }: Epoch): Uint8Array {
  const { racks, switches } = parts.chassis;
  const sizes = parts.sizesOf(uses);
  const bits = new BitWriter();
  bits.write(number, 32);
  bits.write(Number(!('ring' in routes)), 8);
  for (const isUsed of uses.subarray(0, parts.cards)) bits.write(isUsed, 1);
  sizes.forEach((size, rack) => {
    parts.slicesOf(uses, rack).forEach((isUsed, slice) => {
      if (size > 0 && !isUsed) bits.write(slice, bitsFor(parts.slicesPerRack - 1));
    });
  });
  for (let first = 0; first < switches * racks; first += racks)
    writeSwitch(bits, sizes, links.subarray(first, first + racks));
  if ('ring' in routes) {
    for (const card of routes.ring) bits.write(card, bitsFor(routes.ring.length - 1));
    return bits.finish();
  }
  const head = bits.finish();
  const bytes = new Uint8Array(head.length + 2 * routes.sending.length);
  bytes.set(head);
  bytes.set(routes.sending, head.length);
  bytes.set(routes.receiving, head.length + routes.sending.length);
  return bytes;
}

/** Joins every two racks that have cards and are `shift` apart. */
function rotationOf(sizes: Int32Array, shift: number): Mirrors {
  return new Int16Array(sizes.length).map((_, from) => {
    const to = (from + shift) % sizes.length;
    return sizes[from] > 0 && sizes[to] > 0 ? to : -1;
  });
}

function writeSwitch(bits: BitWriter, sizes: Int32Array, links: Mirrors): void {
  const racks = sizes.length;
  const linked = links.findIndex((to) => to >= 0);
  const shift = (links[linked] + racks - linked) % racks;
  if (linked < 0) bits.write(UNUSED, 2);
  else if (rotationOf(sizes, shift).every((to, from) => to === links[from])) {
    bits.write(ROTATION, 2);
    bits.write(shift, bitsFor(racks));
  } else {
    bits.write(LISTED, 2);
    for (const to of links) bits.write(to < 0 ? racks : to, bitsFor(racks));
  }
}

/** Throws an InputError if the bytes are not an epoch of this chassis. Whether it is a sound one is not asked. */
export function unpackEpoch(parts: Parts, bytes: Uint8Array): Epoch {
  const { racks, switches, slices, spareSlices } = parts.chassis;
  const bits = new BitReader(bytes);
  const below = (limit: number, most = limit - 1): number => {
    const value = bits.read(bitsFor(most));
    if (value >= limit) throw new InputError(`the epoch has ${value} where the most is ${limit - 1}`);
    return value;
  };
  const [number, isFull] = [bits.read(32), below(2, 255)];
  const uses = new Uint8Array(parts.count);
  for (let card = 0; card < parts.cards; card++) uses[card] = bits.read(1);
  const sizes = parts.sizesOf(uses);
  sizes.forEach((size, rack) => {
    if (size === 0) return;
    const used = parts.slicesOf(uses, rack).fill(1);
    for (let spare = 0; spare < spareSlices; spare++) used[below(used.length)] = 0;
    if (countOf(used) !== slices) throw new InputError(`rack ${rack} rests one slice twice`);
  });
  const links = new Int16Array(switches * racks).fill(-1);
  for (let index = 0; index < switches; index++) {
    const form = below(3);
    if (form === ROTATION) links.set(rotationOf(sizes, below(racks, racks)), index * racks);
    for (let from = 0; form === LISTED && from < racks; from++) {
      const to = below(racks + 1);
      if (to < racks) links[index * racks + from] = to;
    }
    parts.switchesOf(uses)[index] = Number(form !== UNUSED);
  }
  const cards = countOf(uses.subarray(0, parts.cards));
  const ring = new Uint16Array(isFull ? 0 : cards).map(() => below(cards));
  const tableBytes = isFull ? cards * cards : 0;
  if (bits.wholeBytesLeft !== 2 * tableBytes)
    throw new InputError(`the epoch has ${bits.wholeBytesLeft} bytes of tables, not ${2 * tableBytes}`);
  if (!isFull) return { number, uses, links, routes: { ring } };
  const tables = new Uint16Array(bytes.subarray(bytes.length - 2 * tableBytes));
  return {
    number,
    uses,
    links,
    routes: { sending: tables.subarray(0, tableBytes), receiving: tables.subarray(tableBytes) },
  };
}

import { Random } from '../../kernels/random.js';
import { IDLE, type Construction, type Ideal } from './design.js';

export interface Traffic {
  /** By slot and input, a header or IDLE. */
  readonly arrivals: readonly (readonly number[])[];
  /** By slot. Past its end, reading is enabled. */
  readonly enables: readonly boolean[];
}

/** Fills in a slot's headers, and says whether reading is enabled. */
export type Source = (slot: number, headers: Int32Array) => boolean;
type QueueIdeal = Exclude<Ideal, { kind: 'line' | 'frames' }>;

const PRIORITIES = 1000;

/** The largest header that means something to a design. */
export function mostHeader({ ideal, netlist }: Construction): number {
  switch (ideal.kind) {
    case 'queues':
      return netlist.outputs.length - 1;
    case 'classes':
      return 1;
    case 'priority':
      return 2 ** 31 - 1;
    case 'bursts':
      return ideal.longestBurst;
    case 'periodic':
      return ideal.ports - 1;
    case 'line':
      return ideal.maxDelay;
    case 'frames':
      return ideal.headers === 'places' ? ideal.frameSlots - 1 : 2 ** 31 - 1;
  }
}

export function hasEnable(ideal: Ideal): boolean {
  return ideal.kind === 'priority' || (ideal.kind === 'queues' && ideal.hasEnable === true);
}

/**
 * Tides that take a queue from empty to overflowing, hold it about level, and drain it. With a `steadyLoad`, as a
 * share of what its outputs can send, there is only the level tide.
 */
export function tides(
  construction: Construction,
  ideal: QueueIdeal,
  random: Random,
  steadyLoad?: number,
): Source {
  const inputs = construction.netlist.inputs.length;
  const queues = ideal.kind === 'queues' || ideal.kind === 'periodic' ? mostHeader(construction) + 1 : 1;
  const tideSlots = (4 * ideal.buffer + 16) * (ideal.kind === 'periodic' ? queues : 1);
  const [isBursts, isGated] = [ideal.kind === 'bursts', hasEnable(ideal)];
  const [least, most] = [Number(isBursts), Math.min(mostHeader(construction), PRIORITIES)];
  const evenLoad =
    (isGated ? 0.5 : construction.netlist.outputs.length) / inputs / (isBursts ? (1 + most) / 2 : 1);
  return (slot, headers) => {
    const tide = steadyLoad === undefined ? Math.floor(slot / tideSlots) : 1;
    const [isRising, isLevel] = [tide % 3 === 0, tide % 3 === 1];
    const load = isRising ? 0.9 : isLevel ? evenLoad * (steadyLoad ?? 1) : evenLoad / 4;
    for (let input = 0; input < inputs; input++) {
      const isHot = queues > 1 && isRising && random.unit() < 0.8;
      const header = isHot ? Math.floor(tide / 3) % queues : least + random.below(most + 1 - least);
      headers[input] = random.unit() < load ? header : IDLE;
    }
    return !isGated || random.unit() < (isRising ? 0.2 : isLevel ? 0.5 : 0.9);
  };
}

/** `owed` is the cells that each input's burst has still to send. They take the place of new arrivals. */
export function continueBursts(owed: Int32Array, headers: Int32Array): void {
  for (let input = 0; input < owed.length; input++) {
    if (owed[input] > 0) headers[input] = 0;
    else owed[input] = headers[input];
    owed[input] = Math.max(0, owed[input] - 1);
  }
}

/** Seeded traffic of a design's class. It may run on a little, to finish a frame or a burst. */
export function randomTraffic(construction: Construction, slots: number, seed: number): Traffic {
  const { ideal } = construction;
  const random = new Random(seed);
  if (ideal.kind === 'line' || ideal.kind === 'frames') {
    const headers = ideal.kind === 'line' ? delays(ideal, slots, random) : frames(ideal, slots, random);
    return { arrivals: headers.map((header) => [header]), enables: [] };
  }
  const source = tides(construction, ideal, random);
  const headers = new Int32Array(construction.netlist.inputs.length);
  const owed = new Int32Array(ideal.kind === 'bursts' ? headers.length : 0);
  const traffic = { arrivals: new Array<number[]>(), enables: new Array<boolean>() };
  for (let slot = 0; slot < slots || owed.some(Boolean); slot++) {
    traffic.enables.push(source(slot, headers));
    if (slot >= slots) headers.fill(IDLE);
    continueBursts(owed, headers);
    traffic.arrivals.push([...headers]);
  }
  return traffic;
}

function delays(ideal: Extract<Ideal, { kind: 'line' }>, slots: number, random: Random): number[] {
  const { leastDelay, maxDelay, order } = ideal;
  const taken = new Set<number>();
  let [lastArrival, lastDeparture] = [-1, -1];
  return Array.from({ length: slots }, (_, slot) => {
    const overlaps = slot <= lastDeparture;
    if (random.unit() >= [0.99, 0.6, 0.15][Math.floor(slot / (2 * maxDelay + 8)) % 3]) return IDLE;
    if (order === 'decompressing' && overlaps && slot !== lastArrival + 1) return IDLE;
    const choices = maxDelay - leastDelay + 1;
    let departure = slot + leastDelay + random.below(choices);
    if (order !== 'any' && overlaps) {
      const gap =
        order === 'compressing' ? 0 : Math.floor(random.unit() ** 4 * (slot + maxDelay - lastDeparture));
      departure = lastDeparture + 1 + gap;
    }
    // The latest departure is always free, since no earlier packet could ask for it.
    while (taken.has(departure)) departure++;
    taken.add(departure);
    [lastArrival, lastDeparture] = [slot, departure];
    return departure - slot;
  });
}

function frames(ideal: Extract<Ideal, { kind: 'frames' }>, slots: number, random: Random): number[] {
  const { frameSlots, headers } = ideal;
  return Array.from({ length: Math.ceil(slots / frameSlots) }, (_, frame) => {
    const places = [...random.permutation(new Int32Array(frameSlots))];
    if (headers !== 'bitonic-keys')
      return places.map((place) => (frame % 4 === 3 && random.below(3) === 0 ? IDLE : place));
    const rising = places.splice(random.below(frameSlots)).sort((a, b) => a - b);
    return [...rising, ...places.sort((a, b) => b - a)];
  }).flat();
}

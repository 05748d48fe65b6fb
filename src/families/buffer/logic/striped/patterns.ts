import type { Random } from '../../../../kernels/random.js';
import type { Parameters } from '../../../../machines/setup.js';
import type { BufferLogic, Pattern, Stimulus } from '../../design.js';
import type { Source } from '../../machine.js';
import type { StripedStore } from './striped-store.js';

/** What a pattern must know of the line. */
export interface Line {
  readonly queues: number;
  readonly drams: number;
  readonly blockUnits: number;
  /** The most that one slot carries: a block, or one byte in the fluid model. */
  readonly slotUnits: number;
}

/** Fills in a slot's arrival. */
export type Arrivals = (line: Line, random: Random) => Source;

/** One packet for each flow in turn. A packet's last slot carries nothing else. */
function packetsInTurn({ queues, slotUnits }: Line, packetUnits: number, firstSlot: number): Source {
  const packetSlots = Math.ceil(packetUnits / slotUnits);
  return (slot, stimulus) => {
    if (slot < firstSlot) return;
    stimulus.arrival = Math.floor((slot - firstSlot) / packetSlots) % queues;
    stimulus.arrivalUnits = Math.min(slotUnits, packetUnits - ((slot - firstSlot) % packetSlots) * slotUnits);
  };
}

/** It starts in slot 1, just after DRAM 0's turn, which is the worst of the k phases. */
export const roundRobin: Arrivals = (line) => packetsInTurn(line, line.blockUnits, 1);

/** Packets of one unit over a block: 65 bytes where blocks are 64. */
export const oneOver: Arrivals = (line) => packetsInTurn(line, line.blockUnits + 1, 0);

export const singleFlow: Arrivals =
  ({ slotUnits }) =>
  (_, stimulus) => {
    stimulus.arrival = 0;
    stimulus.arrivalUnits = slotUnits;
  };

/** Every flow gets a block less one byte, and then they all get that byte. */
export const p1: Arrivals = (line, random) => {
  const { queues, blockUnits, slotUnits } = line;
  const most = blockUnits - 1;
  if (slotUnits === 1)
    return (slot, stimulus) => {
      const step = slot % (queues * blockUnits);
      stimulus.arrival = step < queues * most ? Math.floor(step / most) : step - queues * most;
    };
  // A slot of the polled model has room for the last byte of one block and the rest of the next.
  const inTurn = roundRobin(line, random);
  return (slot, stimulus) => {
    inTurn(slot, stimulus);
    if (slot <= queues) stimulus.arrivalUnits = most;
  };
};

/** One unit of a new flow at each turn of DRAM 0, so that none waits, and then one flow at full rate. */
export const partlyRead: Arrivals =
  ({ queues, drams, slotUnits }) =>
  (slot, stimulus) => {
    if (slot > (queues - 1) * drams) {
      stimulus.arrival = 0;
      stimulus.arrivalUnits = slotUnits;
    } else if (slot % drams === 0) stimulus.arrival = slot / drams;
  };

const LONGEST_SPELL_SLOTS = 2 ** 19;

/** Slots in which random traffic keeps one character: long enough to load every DRAM with every flow. */
function spellSlots({ queues, drams, blockUnits, slotUnits }: Line): number {
  return Math.min(queues * drams * (blockUnits / slotUnits) + 32, LONGEST_SPELL_SLOTS);
}

/** Chances in 16 that a slot goes to the same flow as the last. */
const STAYS = [0, 0, 8, 15];

/** Spells of flows in turn or at random, singly or in bursts, in full slots or any sizes. One slot in 32 is idle. */
export const randomArrivals: Arrivals = (line, random) => {
  const { queues, slotUnits } = line;
  let [queue, stays, isInTurn, isMixed, slotsLeft] = [0, 0, false, false, 0];
  return (_, stimulus) => {
    if (slotsLeft-- === 0) {
      slotsLeft = random.below(spellSlots(line));
      stays = STAYS[random.below(STAYS.length)];
      isInTurn = random.below(2) === 0;
      isMixed = random.below(2) === 0;
    }
    const bits = random.uint32() | 0;
    if ((bits & 31) === 0) return;
    if (((bits >>> 5) & 15) >= stays) queue = isInTurn ? (queue + 1) % queues : random.below(queues);
    stimulus.arrival = queue;
    stimulus.arrivalUnits = isMixed && bits & 512 ? 1 + ((bits >>> 10) % slotUnits) : slotUnits;
  };
};

export interface StripedBuffer extends BufferLogic {
  readonly store: StripedStore;
  /** Absent if a request is always welcome. */
  hasRequestRoom?(): boolean;
}

/** Asks for as much of it as the buffer can give. */
function ask(logic: StripedBuffer, stimulus: Stimulus, queue: number, units: number): boolean {
  if (queue < 0 || logic.hasRequestRoom?.() === false) return false;
  const granted = logic.store.requestableUnits(queue, units, stimulus);
  if (granted === 0) return false;
  stimulus.request = queue;
  stimulus.requestUnits = granted;
  return true;
}

type LineOf = (parameters: Parameters) => Line;

export function unrequested(lineOf: LineOf, arrivals: Arrivals): Pattern<BufferLogic> {
  return (parameters, _, random) => arrivals(lineOf(parameters), random);
}

/** Requests each arrival in its own slot, so that the tail and the head meet the pattern at once. */
export function echoed(lineOf: LineOf, arrivals: Arrivals): Pattern<StripedBuffer> {
  return (parameters, logic, random) => {
    const arrive = arrivals(lineOf(parameters), random);
    return (slot, stimulus) => {
      arrive(slot, stimulus);
      ask(logic, stimulus, stimulus.arrival, stimulus.arrivalUnits);
    };
  };
}

/** Makes the pattern of the requests alone, and feeds them whole blocks, so that no short-cut closes one early. */
export function requested(lineOf: LineOf, requests: Arrivals): Pattern<StripedBuffer> {
  return (parameters, logic, random) => {
    const line = lineOf(parameters);
    const choose = requests(line, random);
    return (slot, stimulus) => {
      choose(slot, stimulus);
      const units = stimulus.arrivalUnits;
      stimulus.arrivalUnits = line.slotUnits;
      ask(logic, stimulus, stimulus.arrival, units);
    };
  };
}

/** Requests follow the arrivals at a distance that keeps changing, so that queues both reach DRAM and run empty. */
export function randomTraffic(lineOf: LineOf): Pattern<StripedBuffer> {
  return (parameters, logic, random) => {
    const line = lineOf(parameters);
    const arrive = randomArrivals(line, random);
    const recent = new Int32Array(2 * spellSlots(line)).fill(-1);
    let [newest, followed, slotsLeft] = [0, 0, 0];
    return (slot, stimulus) => {
      arrive(slot, stimulus);
      if (++newest === recent.length) newest = 0;
      if (++followed === recent.length) followed = 0;
      if (slotsLeft-- === 0) {
        slotsLeft = random.below(recent.length);
        followed = random.below(4) === 0 ? newest : random.below(recent.length);
      }
      recent[newest] = stimulus.arrival;
      const bits = random.uint32() | 0;
      if ((bits & 31) === 0) return;
      // Requests are a little larger than arrivals on average, so that the DRAMs do not fill up for good.
      const units = (bits & 224) === 0 ? 1 + ((bits >>> 8) % line.slotUnits) : line.slotUnits;
      if (!ask(logic, stimulus, recent[followed], units)) ask(logic, stimulus, stimulus.arrival, units);
    };
  };
}

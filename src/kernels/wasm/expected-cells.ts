// AssemblyScript. The worth of slots to queues, four values to an instruction. `ExpectedCells` is its only caller, and
// explains the curves. Memory holds one table after another, each of `bytes`.
import {
  add,
  bitsOf,
  div,
  firstLane,
  floats,
  Floats,
  greater,
  greatestLane,
  Ints,
  LANE_BYTES,
  LANES,
  lesser,
  loadToAll,
  mul,
  sub,
  subInts,
} from './lanes/simd';

// The first eight tables are the weight, sure cells, further cells and decay of two outcomes.
const SECOND_OUTCOME: usize = 4;
const SLOTS: usize = 8;
const HELD: usize = 9;
const GAINS: usize = 10;
/** The same as SLOTS, in 64 bits, so it takes the room of two. */
const EXACT_SLOTS: usize = 11;
const OUTPUTS: usize = 13;
const CHANGES = memory.data(16, 16);
const STEPS = memory.data(16, 16);

export function tablesAddress(): usize {
  return (__heap_base + 63) & ~63;
}

export function changesAddress(): usize {
  return CHANGES;
}

function worthOf(slots: Floats, weight: Floats, sure: Floats, more: Floats, decay: Floats): Floats {
  const one = floats(1);
  const within = lesser(slots, sure);
  const thinning = add(one, mul(sub(slots, within), decay));
  const reached = sub(one, div(one, mul(thinning, thinning)));
  return mul(weight, add(within, mul(more, reached)));
}

/** Neighbouring queues, one in each lane and each with its own slots. */
function worthOfEach(at: usize, bytes: usize, slots: Floats): Floats {
  return worthOf(
    slots,
    load<Floats>(at),
    load<Floats>(at + bytes),
    load<Floats>(at + 2 * bytes),
    load<Floats>(at + 3 * bytes),
  );
}

/** One queue, with a number of slots in each lane. */
function worthOfOne(at: usize, bytes: usize, slots: Floats): Floats {
  return worthOf(
    slots,
    loadToAll(at),
    loadToAll(at + bytes),
    loadToAll(at + 2 * bytes),
    loadToAll(at + 3 * bytes),
  );
}

/** Gives the matching in OUTPUTS more slots. Leaves in CHANGES what that gained, and the same with a step more and less. */
export function addAlong(bytes: usize, ports: i32, extraSlots: f64, step: f32): void {
  store<f32>(STEPS, step, 4);
  store<f32>(STEPS, -step, 8);
  // The first lane comes last, because its turn changes the tables.
  for (let lane = 4 - LANES; lane >= 0; lane -= LANES) addInLanes(lane, bytes, ports, extraSlots);
}

function addInLanes(lane: i32, bytes: usize, ports: i32, extraSlots: f64): void {
  const first = tablesAddress();
  const steps = load<Floats>(STEPS + 4 * lane);
  let changes = floats(0);
  for (let input = 0; input < ports; input++) {
    const output = load<i32>(first + OUTPUTS * bytes + 4 * input);
    if (output < 0) continue;
    const at = first + 4 * (input * ports + output);
    const exactAt = first + EXACT_SLOTS * bytes + 8 * (input * ports + output);
    const exact = load<f64>(exactAt) + extraSlots;
    const slots = add(floats(f32(exact)), steps);
    const worth = add(worthOfOne(at, bytes, slots), worthOfOne(at + SECOND_OUTCOME * bytes, bytes, slots));
    changes = add(changes, sub(worth, loadToAll(at + HELD * bytes)));
    if (lane > 0) continue;
    store<f64>(exactAt, exact);
    store<f32>(at + SLOTS * bytes, f32(exact));
    store<f32>(at + HELD * bytes, firstLane(worth));
  }
  store<Floats>(CHANGES + 4 * lane, changes);
}

/** Writes the gains as whole numbers, scaled so that the largest is `top`. */
export function weigh(bytes: usize, extraSlots: f32, top: f32): void {
  const first = tablesAddress();
  const zero = floats(0);
  let most = floats(1e-12);
  for (let at = first; at < first + bytes; at += LANE_BYTES) {
    const slots = add(load<Floats>(at + SLOTS * bytes), floats(extraSlots));
    const worth = add(worthOfEach(at, bytes, slots), worthOfEach(at + SECOND_OUTCOME * bytes, bytes, slots));
    const gain = greater(zero, sub(worth, load<Floats>(at + HELD * bytes)));
    store<Floats>(at + GAINS * bytes, gain);
    most = greater(most, gain);
  }
  const scale = div(floats(top), greatestLane(most));
  // Adding 2^23 leaves a whole number in the low bits, more cheaply than a checked conversion.
  const shift = floats(f32(1 << 23));
  for (let at = first + GAINS * bytes; at < first + (GAINS + 1) * bytes; at += LANE_BYTES)
    store<Ints>(at, subInts(bitsOf(add(mul(load<Floats>(at), scale), shift)), bitsOf(shift)));
}

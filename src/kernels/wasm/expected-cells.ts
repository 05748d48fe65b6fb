// AssemblyScript. The worth of slots to queues, four values to an instruction. `ExpectedCells` is its only caller, and
// explains the curves. Memory holds one table after another, each of `bytes`.

// The first eight tables are the weight, sure cells, further cells and decay of two outcomes.
const SECOND_OUTCOME: usize = 4;
const SLOTS: usize = 8;
const HELD: usize = 9;
const GAINS: usize = 10;
/** The same as SLOTS, in 64 bits, so it takes the room of two. */
const EXACT_SLOTS: usize = 11;
const OUTPUTS: usize = 13;
const CHANGES = memory.data(16, 16);

export function tablesAddress(): usize {
  return (__heap_base + 63) & ~63;
}

export function changesAddress(): usize {
  return CHANGES;
}

function worthOf(slots: v128, weight: v128, sure: v128, more: v128, decay: v128): v128 {
  const one = f32x4.splat(1);
  const within = f32x4.pmin(slots, sure);
  const thinning = f32x4.add(one, f32x4.mul(f32x4.sub(slots, within), decay));
  const reached = f32x4.sub(one, f32x4.div(one, f32x4.mul(thinning, thinning)));
  return f32x4.mul(weight, f32x4.add(within, f32x4.mul(more, reached)));
}

/** Four neighbouring queues, each with its own slots. */
function worthOfFour(at: usize, bytes: usize, slots: v128): v128 {
  return worthOf(
    slots,
    v128.load(at),
    v128.load(at + bytes),
    v128.load(at + 2 * bytes),
    v128.load(at + 3 * bytes),
  );
}

/** One queue, with four numbers of slots. */
function worthOfOne(at: usize, bytes: usize, slots: v128): v128 {
  return worthOf(
    slots,
    v128.load32_splat(at),
    v128.load32_splat(at + bytes),
    v128.load32_splat(at + 2 * bytes),
    v128.load32_splat(at + 3 * bytes),
  );
}

/** Gives the matching in OUTPUTS more slots. Leaves in CHANGES what that gained, and the same with a step more and less. */
export function addAlong(bytes: usize, ports: i32, extraSlots: f64, step: f32): void {
  const first = tablesAddress();
  const steps = f32x4(0, step, -step, 0);
  let changes = f32x4.splat(0);
  for (let input = 0; input < ports; input++) {
    const output = load<i32>(first + OUTPUTS * bytes + 4 * input);
    if (output < 0) continue;
    const at = first + 4 * (input * ports + output);
    const exactAt = first + EXACT_SLOTS * bytes + 8 * (input * ports + output);
    const exact = load<f64>(exactAt) + extraSlots;
    const slots = f32x4.add(f32x4.splat(f32(exact)), steps);
    const worth = f32x4.add(
      worthOfOne(at, bytes, slots),
      worthOfOne(at + SECOND_OUTCOME * bytes, bytes, slots),
    );
    changes = f32x4.add(changes, f32x4.sub(worth, v128.load32_splat(at + HELD * bytes)));
    store<f64>(exactAt, exact);
    store<f32>(at + SLOTS * bytes, f32(exact));
    store<f32>(at + HELD * bytes, f32x4.extract_lane(worth, 0));
  }
  v128.store(CHANGES, changes);
}

/** Writes the gains as whole numbers, scaled so that the largest is `top`. */
export function weigh(bytes: usize, extraSlots: f32, top: f32): void {
  const first = tablesAddress();
  const zero = f32x4.splat(0);
  let most = f32x4.splat(1e-12);
  for (let at = first; at < first + bytes; at += 16) {
    const slots = f32x4.add(v128.load(at + SLOTS * bytes), f32x4.splat(extraSlots));
    const worth = f32x4.add(
      worthOfFour(at, bytes, slots),
      worthOfFour(at + SECOND_OUTCOME * bytes, bytes, slots),
    );
    const gain = f32x4.pmax(zero, f32x4.sub(worth, v128.load(at + HELD * bytes)));
    v128.store(at + GAINS * bytes, gain);
    most = f32x4.pmax(most, gain);
  }
  most = f32x4.pmax(most, f32x4.shuffle(most, most, 2, 3, 0, 1));
  most = f32x4.pmax(most, f32x4.shuffle(most, most, 1, 0, 3, 2));
  const scale = f32x4.div(f32x4.splat(top), most);
  // Adding 2^23 leaves a whole number in the low bits, more cheaply than a checked conversion.
  const shift = f32x4.splat(f32(1 << 23));
  for (let at = first + GAINS * bytes; at < first + (GAINS + 1) * bytes; at += 16)
    v128.store(at, i32x4.sub(f32x4.add(f32x4.mul(v128.load(at), scale), shift), shift));
}

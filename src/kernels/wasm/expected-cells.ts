// AssemblyScript. What more slots would gain every queue, four queues to an instruction. `ExpectedCells` is its only
// caller, and explains the curves. Memory holds one table after another, each of `bytes`.

// The first eight tables are the weight, sure cells, further cells and decay of two outcomes.
const SECOND_OUTCOME: usize = 4;
const SLOTS: usize = 8;
const HELD: usize = 9;
const GAINS: usize = 10;

export function tablesAddress(): usize {
  return (__heap_base + 63) & ~63;
}

function worthIn(at: usize, bytes: usize, slots: v128): v128 {
  const one = f32x4.splat(1);
  const within = f32x4.pmin(slots, v128.load(at + bytes));
  const thinning = f32x4.add(one, f32x4.mul(f32x4.sub(slots, within), v128.load(at + 3 * bytes)));
  const reached = f32x4.sub(one, f32x4.div(one, f32x4.mul(thinning, thinning)));
  return f32x4.mul(v128.load(at), f32x4.add(within, f32x4.mul(v128.load(at + 2 * bytes), reached)));
}

/** Writes the gains as whole numbers, scaled so that the largest is `top`. */
export function weigh(bytes: usize, extraSlots: f32, top: f32): void {
  const first = tablesAddress();
  const zero = f32x4.splat(0);
  let most = f32x4.splat(1e-12);
  for (let at = first; at < first + bytes; at += 16) {
    const slots = f32x4.add(v128.load(at + SLOTS * bytes), f32x4.splat(extraSlots));
    const worth = f32x4.add(worthIn(at, bytes, slots), worthIn(at + SECOND_OUTCOME * bytes, bytes, slots));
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

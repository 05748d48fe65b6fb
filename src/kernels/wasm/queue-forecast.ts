// AssemblyScript. Moves uncertain queues through one frame, four to an instruction. `QueueForecast` is its only caller,
// and names the tables, which lie one after another and take `bytes` each.

const LEAST: usize = 0;
const STEADY: usize = 1;
const MEAN: usize = 2;
const VARIANCE: usize = 3;
const LAST_RATE: usize = 4;
const NEW_RATE: usize = 5;
const NEW_VARIANCE: usize = 6;
const SLOTS: usize = 7;

export function tablesAddress(): usize {
  return (__heap_base + 63) & ~63;
}

function excess(cells: v128, over: v128): v128 {
  return f32x4.pmax(f32x4.splat(0), f32x4.sub(cells, over));
}

export function pass(bytes: usize, fullCells: f32): void {
  const first = tablesAddress();
  const one = f32x4.splat(1);
  // This, and the cap on thinning, keep a queue with no tail from dividing by 0 and from slow subnormal numbers.
  const tiny = f32x4.splat(1e-6);
  for (let at = first; at < first + bytes; at += 16) {
    const slots = v128.load(at + SLOTS * bytes);
    const least = v128.load(at + LEAST * bytes);
    const mean = v128.load(at + MEAN * bytes);
    const variance = v128.load(at + VARIANCE * bytes);

    // The slots take the sure cells, and then reach into a tail like that of `ExpectedCells`.
    const more = f32x4.pmax(tiny, f32x4.pmin(f32x4.sub(mean, least), f32x4.sqrt(variance)));
    const sure = f32x4.sub(mean, more);
    const spread = f32x4.add(more, f32x4.div(variance, more));
    const thinning = f32x4.pmin(f32x4.splat(1e4), f32x4.add(one, f32x4.div(excess(slots, sure), spread)));
    const tail = f32x4.div(more, f32x4.mul(thinning, thinning));
    const leftMean = f32x4.add(excess(sure, slots), tail);
    const leftVariance = v128.bitselect(
      variance,
      f32x4.mul(tail, excess(spread, tail)),
      f32x4.le(slots, sure),
    );
    const leftLeast = excess(least, slots);
    const leftSteady = excess(v128.load(at + STEADY * bytes), slots);

    const most = f32x4.pmax(f32x4.splat(fullCells), leftLeast);
    v128.store(at + LEAST * bytes, leftLeast);
    v128.store(
      at + STEADY * bytes,
      f32x4.pmin(most, f32x4.add(leftSteady, v128.load(at + LAST_RATE * bytes))),
    );
    v128.store(at + MEAN * bytes, f32x4.pmin(most, f32x4.add(leftMean, v128.load(at + NEW_RATE * bytes))));
    v128.store(at + VARIANCE * bytes, f32x4.add(leftVariance, v128.load(at + NEW_VARIANCE * bytes)));
  }
}

// AssemblyScript. Moves uncertain queues through one frame, four to an instruction. `QueueForecast` is its only caller,
// and names the tables, which lie one after another and take `bytes` each.
import {
  add,
  div,
  floats,
  Floats,
  greater,
  ifAtMost,
  LANE_BYTES,
  lesser,
  mul,
  squareRoot,
  sub,
} from './lanes/simd';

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

function excess(cells: Floats, over: Floats): Floats {
  return greater(floats(0), sub(cells, over));
}

export function pass(bytes: usize, fullCells: f32): void {
  const first = tablesAddress();
  const one = floats(1);
  // This, and the cap on thinning, keep a queue with no tail from dividing by 0 and from slow subnormal numbers.
  const tiny = floats(1e-6);
  for (let at = first; at < first + bytes; at += LANE_BYTES) {
    const slots = load<Floats>(at + SLOTS * bytes);
    const least = load<Floats>(at + LEAST * bytes);
    const mean = load<Floats>(at + MEAN * bytes);
    const variance = load<Floats>(at + VARIANCE * bytes);

    // The slots take the sure cells, and then reach into a tail like that of `ExpectedCells`.
    const more = greater(tiny, lesser(sub(mean, least), squareRoot(variance)));
    const sure = sub(mean, more);
    const spread = add(more, div(variance, more));
    const thinning = lesser(floats(1e4), add(one, div(excess(slots, sure), spread)));
    const tail = div(more, mul(thinning, thinning));
    const leftMean = add(excess(sure, slots), tail);
    const leftVariance = ifAtMost(slots, sure, variance, mul(tail, excess(spread, tail)));
    const leftLeast = excess(least, slots);
    const leftSteady = excess(load<Floats>(at + STEADY * bytes), slots);

    const most = greater(floats(fullCells), leftLeast);
    store<Floats>(at + LEAST * bytes, leftLeast);
    store<Floats>(at + STEADY * bytes, lesser(most, add(leftSteady, load<Floats>(at + LAST_RATE * bytes))));
    store<Floats>(at + MEAN * bytes, lesser(most, add(leftMean, load<Floats>(at + NEW_RATE * bytes))));
    store<Floats>(at + VARIANCE * bytes, add(leftVariance, load<Floats>(at + NEW_VARIANCE * bytes)));
  }
}

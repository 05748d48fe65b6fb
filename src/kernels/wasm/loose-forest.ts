// AssemblyScript. Splits a matrix in two while sharing few entries, by cancelling cycles. `TwoWaySplit` is
// its only caller. Amounts are in units of 1/ways of a cell, and an entry is *loose* while both halves hold
// some of it. The loose entries form a forest whose nodes are the lines; each line keeps the entry that
// leads to its parent.

const NONE = -1;
const MAX_LINES = 2048;

const parent = new StaticArray<i32>(MAX_LINES);
const parentEntry = new StaticArray<i32>(MAX_LINES);
const parentAmount = new StaticArray<i64>(MAX_LINES);
const parentCapacity = new StaticArray<i64>(MAX_LINES);
const roundingError = new StaticArray<i64>(MAX_LINES);
const visitedBy = new StaticArray<i32>(MAX_LINES);
const placeOnPath = new StaticArray<i32>(MAX_LINES);
const path = new StaticArray<i32>(MAX_LINES);

// Shared with the caller.
let rows = new StaticArray<i32>(0);
let columns = new StaticArray<i32>(0);
let values = new StaticArray<f64>(0);
let amounts = new StaticArray<f64>(0);
/** Each entry times two, plus 1 if its amount is to rise when it closes a cycle. */
let order = new StaticArray<i32>(0);

export function reserve(count: i32): void {
  rows = new StaticArray<i32>(count);
  columns = new StaticArray<i32>(count);
  values = new StaticArray<f64>(count);
  amounts = new StaticArray<f64>(count);
  order = new StaticArray<i32>(count);
}

export function addressOf(array: i32): usize {
  if (array < 2) return changetype<usize>(array == 0 ? rows : columns);
  return array == 4 ? changetype<usize>(order) : changetype<usize>(array == 2 ? values : amounts);
}

export function sparsify(size: i32, count: i32, ways: i32): void {
  parent.fill(NONE, 0, 2 * size);
  visitedBy.fill(NONE, 0, 2 * size);
  for (let index = 0; index < count; index++) {
    const entry = order[index] >> 1;
    const amount = i64(amounts[entry]);
    const capacity = i64(values[entry]) * ways;
    if (amount == 0 || amount == capacity) continue;
    insert(entry, rows[entry], size + columns[entry], amount, capacity, order[index] & 1);
  }
  round(2 * size, ways);
}

/** If the entry closes a cycle, moves traffic round that until one of its entries stops being loose. */
function insert(entry: i32, near: i32, far: i32, amount: i64, capacity: i64, raise: i32): void {
  let farStart = 0;
  for (let line = near; line != NONE; line = parent[line]) {
    visitedBy[line] = entry;
    placeOnPath[line] = farStart;
    path[farStart++] = line;
  }
  let farEnd = farStart;
  let meeting = far;
  for (; meeting != NONE && visitedBy[meeting] != entry; meeting = parent[meeting]) path[farEnd++] = meeting;
  if (meeting == NONE) {
    hang(near, far, entry, amount, capacity);
    return;
  }

  const nearEnd = placeOnPath[meeting];
  const ownRoom = select<i64>(capacity - amount, amount, raise);
  const step = room(farStart, farEnd, raise, room(0, nearEnd, raise, ownRoom));
  const change = select<i64>(step, -step, raise);
  const nearWasCut = shift(0, nearEnd, change);
  shift(farStart, farEnd, change);
  if (step == ownRoom) amounts[entry] = f64(amount + change);
  else hang(select(near, far, nearWasCut), select(far, near, nearWasCut), entry, amount + change, capacity);
}

/** How far, up to `most`, a stretch of the path can move: its first entry against `raise`, then by turns. */
function room(from: i32, to: i32, raise: i32, most: i64): i64 {
  for (let index = from, falls = raise; index < to; index++, falls ^= 1) {
    const line = path[index];
    const own = select<i64>(parentAmount[line], parentCapacity[line] - parentAmount[line], falls);
    most = select<i64>(own, most, own < most);
  }
  return most;
}

/** Moves that stretch, its first entry by -`change`. True if an entry left the forest. */
function shift(from: i32, to: i32, change: i64): bool {
  let wasCut = false;
  for (let index = from; index < to; index++, change = -change) {
    const line = path[index];
    const amount = parentAmount[line] - change;
    parentAmount[line] = amount;
    if (u64(amount - 1) < u64(parentCapacity[line] - 1)) continue;
    amounts[parentEntry[line]] = f64(amount);
    parent[line] = NONE;
    wasCut = true;
  }
  return wasCut;
}

/** Makes `line` the root of its tree, and hangs that under `above` by the given entry. */
function hang(line: i32, above: i32, entry: i32, amount: i64, capacity: i64): void {
  while (line != NONE) {
    const next = parent[line];
    const nextEntry = parentEntry[line];
    const nextAmount = parentAmount[line];
    const nextCapacity = parentCapacity[line];
    parent[line] = above;
    parentEntry[line] = entry;
    parentAmount[line] = amount;
    parentCapacity[line] = capacity;
    above = line;
    line = next;
    entry = nextEntry;
    amount = nextAmount;
    capacity = nextCapacity;
  }
}

/** Rounds the forest to whole cells, from the roots down, keeping every line within one cell of its sum. */
function round(lines: i32, ways: i32): void {
  roundingError.fill(0, 0, lines);
  for (let leaf = 0; leaf < lines; leaf++) {
    let length = 0;
    for (let line = leaf; parent[line] != NONE; line = parent[line]) path[length++] = line;
    while (length > 0) {
      const line = path[--length];
      const fraction = parentAmount[line] % ways;
      const change = roundingError[parent[line]] - fraction > -ways ? -fraction : ways - fraction;
      amounts[parentEntry[line]] = f64(parentAmount[line] + change);
      roundingError[parent[line]] += change;
      roundingError[line] = change;
      parent[line] = NONE;
    }
  }
}

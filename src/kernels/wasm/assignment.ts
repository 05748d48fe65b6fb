// AssemblyScript. Maximum-weight perfect matching of a dense matrix by shortest augmenting paths, four
// columns to an instruction and with no branch in the inner loop. `FastAssignment` is its only caller.
//
// Lengths are kept shifted left by INDEX_BITS. The low bits carry a row or a column, so that one minimum
// finds both a length and where it came from.
import {
  addInts,
  and,
  ints,
  Ints,
  LANE_BYTES,
  LANES,
  leastUnsignedLane,
  maxInts,
  minInts,
  minUnsigned,
  shiftLeft,
  subInts,
} from './lanes/simd';

const INDEX_BITS = 11;
const INDEX_MASK = (1 << 10) - 1;
const LENGTH_MASK = -1 << INDEX_BITS;
// Added to a column's length when choosing the nearest. Matched columns lose ties; settled ones never win.
const MATCHED = 1 << 10;
const SETTLED = 1 << 31;

// Each column has these fields. A record has a column in each lane, so that one pointer walks them all.
const PRICE = 0;
const DISTANCE = LANE_BYTES;
const HANDICAP = 2 * LANE_BYTES;
const ROW_OF = 3 * LANE_BYTES;
const VIA_ROW = 4 * LANE_BYTES;
const SETTLED_AT = 5 * LANE_BYTES;
const RECORD_BYTES = 6 * LANE_BYTES;

const MAX_SIZE = 1024;
const RECORDS = memory.data((MAX_SIZE / LANES) * RECORD_BYTES, 16);
const PROFITS = memory.data(MAX_SIZE * 4);
const HINTS = memory.data(MAX_SIZE * 4);
const SETTLED_COLUMNS = memory.data(MAX_SIZE * 4);
const COLUMN_OF = memory.data(MAX_SIZE * 4);

export function columnsAddress(): usize {
  return COLUMN_OF;
}

export function hintsAddress(): usize {
  return HINTS;
}

/** Rows are padded to a multiple of four weights. */
export function weightsAddress(): usize {
  return (__heap_base + 63) & ~63;
}

export function solve(size: i32, tolerance: i32): void {
  const records = ((size + 3) & ~3) / LANES;
  for (let column = 0; column < LANES * records; column++) {
    store<i32>(recordOf(column), column < size ? column : SETTLED, HANDICAP);
    store<i32>(recordOf(column), -1, ROW_OF);
  }
  priceColumns(size, records);
  for (let row = 0; row < size; row++) addRow(row, records, tolerance << INDEX_BITS);
}

function recordOf(column: i32): usize {
  return RECORDS + (u32(column) / LANES) * RECORD_BYTES + (column & (LANES - 1)) * 4;
}

/** The least prices that make each row's hint a feasible profit. */
function priceColumns(size: i32, records: i32): void {
  const end = RECORDS + records * RECORD_BYTES;
  for (let record = RECORDS; record < end; record += RECORD_BYTES)
    store<Ints>(record, ints(i32.MIN_VALUE), PRICE);
  for (let row = 0, weights = weightsAddress(); row < size; row++) {
    const hint = ints(load<i32>(HINTS + 4 * row));
    for (let record = RECORDS; record < end; record += RECORD_BYTES, weights += LANE_BYTES) {
      const gain = shiftLeft(subInts(load<Ints>(weights), hint), INDEX_BITS);
      store<Ints>(record, maxInts(load<Ints>(record, PRICE), gain), PRICE);
    }
  }
}

/** Dijkstra from `root` to a free column. */
function addRow(root: i32, records: i32, tolerance: i32): void {
  for (let index = 0; index < records; index++) {
    store<Ints>(RECORDS + index * RECORD_BYTES, ints(i32.MAX_VALUE), DISTANCE);
  }
  store<i32>(PROFITS + 4 * root, load<i32>(HINTS + 4 * root) << INDEX_BITS);
  store<i32>(COLUMN_OF + 4 * root, -1);
  let settledCount = 0;
  let reached = 0;
  let column = 0;
  for (let row = root; row >= 0;) {
    column = scanRow(row, reached + load<i32>(PROFITS + 4 * row), records);
    const record = recordOf(column);
    const distance = load<i32>(record, DISTANCE);
    store<i32>(record, distance & INDEX_MASK, VIA_ROW);
    row = load<i32>(record, ROW_OF);
    // A free column may have jumped the queue by the tolerance; prices must not move past those it jumped.
    reached = max(reached, (distance & LENGTH_MASK) - (row < 0 ? tolerance : 0));
    store<i32>(record, reached, SETTLED_AT);
    store<i32>(record, SETTLED, HANDICAP);
    store<i32>(SETTLED_COLUMNS + 4 * settledCount++, column);
  }

  store<i32>(PROFITS + 4 * root, load<i32>(PROFITS + 4 * root) - reached);
  for (let index = 0; index < settledCount; index++) {
    const settled = load<i32>(SETTLED_COLUMNS + 4 * index);
    const record = recordOf(settled);
    const rise = reached - load<i32>(record, SETTLED_AT);
    store<i32>(record, tolerance | MATCHED | settled, HANDICAP);
    if (rise == 0) continue;
    const profit = PROFITS + 4 * load<i32>(record, ROW_OF);
    store<i32>(record, load<i32>(record, PRICE) + rise, PRICE);
    store<i32>(profit, load<i32>(profit) - rise);
  }

  while (column >= 0) {
    const row = load<i32>(recordOf(column), VIA_ROW);
    const vacated = load<i32>(COLUMN_OF + 4 * row);
    store<i32>(COLUMN_OF + 4 * row, column);
    store<i32>(recordOf(column), row, ROW_OF);
    column = vacated;
  }
}

/** Relaxes every column through `row`, and returns the nearest one that is not settled. */
function scanRow(row: i32, base: i32, records: i32): i32 {
  const start = ints(base | row);
  const lengthMask = ints(LENGTH_MASK);
  let nearest = ints(-1);
  let weights = weightsAddress() + LANE_BYTES * records * row;
  for (let record = RECORDS, end = RECORDS + records * RECORD_BYTES; record < end; record += RECORD_BYTES) {
    const cost = subInts(load<Ints>(record, PRICE), shiftLeft(load<Ints>(weights), INDEX_BITS));
    const distance = minInts(load<Ints>(record, DISTANCE), addInts(start, cost));
    store<Ints>(record, distance, DISTANCE);
    nearest = minUnsigned(nearest, addInts(and(distance, lengthMask), load<Ints>(record, HANDICAP)));
    weights += LANE_BYTES;
  }
  return leastUnsignedLane(nearest) & INDEX_MASK;
}

import { atLeast } from './arrays.js';
import { MinHeap } from './heap.js';
import { Ranking } from './ranking.js';
import type { SparseMatrix } from './sparse-matrix.js';

/** Max-min fair sharing of each row's and each column's budget among the entries of a matrix. */
export class FairShare {
  private readonly room: Float64Array;
  private readonly rising: Int32Array;
  private readonly lineLevels = new MinHeap();
  private readonly ranking = new Ranking();
  private granted = new Float64Array(0);

  constructor(private readonly size: number) {
    this.room = new Float64Array(2 * size);
    this.rising = new Int32Array(2 * size);
  }

  /**
   * Fills `part` with whole shares of `demand` whose line sums are at most `budget`. An entry is cut only
   * where one of its lines is full. Cells too few to share go out from entry `turn` on, so vary it.
   */
  admit(demand: SparseMatrix, budget: number, turn: number, part: SparseMatrix): SparseMatrix {
    const { size, room } = this;
    const { count, row, column, value } = demand;
    const granted = this.raiseTogether(demand, budget);
    for (let step = 0; step < count; step++) {
      const entry = (step + turn) % count;
      const extra = Math.min(value[entry] - granted[entry], room[row[entry]], room[size + column[entry]]);
      granted[entry] += extra;
      room[row[entry]] -= extra;
      room[size + column[entry]] -= extra;
    }
    part.clear();
    for (let entry = 0; entry < count; entry++) {
      if (granted[entry] > 0) part.push(row[entry], column[entry], granted[entry]);
    }
    return part.finish();
  }

  /** Water-filling: all shares rise as one, and each stops when it is met or one of its lines is full. */
  private raiseTogether(demand: SparseMatrix, budget: number): Float64Array {
    const { room, rising, lineLevels } = this;
    const { count, value, lineStart } = demand;
    const granted = (this.granted = atLeast(this.granted, count)).fill(-1);
    const largestFirst = this.ranking.descending(value, count);
    const byLine = demand.entriesByLine();
    room.fill(budget);
    rising.set(demand.lineCount);
    lineLevels.clear();
    rising.forEach((entries, line) => {
      if (entries > 0) lineLevels.push(Math.floor(budget / entries), line);
    });

    for (let rank = count - 1; rank >= 0;) {
      const smallest = largestFirst[rank];
      const level = lineLevels.leastKey;
      if (granted[smallest] >= 0 || value[smallest] <= level) {
        this.stop(demand, smallest, value[smallest]);
        rank--;
        continue;
      }
      const line = lineLevels.pop();
      if (rising[line] === 0) continue;
      // A line's level only rises, so a stale key is simply renewed.
      const current = Math.floor(room[line] / rising[line]);
      if (current > level) lineLevels.push(current, line);
      else
        for (let at = lineStart[line]; at < lineStart[line + 1]; at++) this.stop(demand, byLine[at], level);
    }
    return granted;
  }

  private stop({ row, column }: SparseMatrix, entry: number, share: number): void {
    if (this.granted[entry] >= 0) return;
    this.granted[entry] = share;
    this.room[row[entry]] -= share;
    this.room[this.size + column[entry]] -= share;
    this.rising[row[entry]]--;
    this.rising[this.size + column[entry]]--;
  }
}

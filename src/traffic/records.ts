import type { TrafficFile } from './traffic-file.js';

type Records = Pick<TrafficFile, 'records' | 'matrix'>;

/**
 * Records that are read as they are needed, so that a trace of any length takes the memory of one. `scan` runs once
 * to vet and count them, and again whenever an earlier one is asked for.
 */
export function streamed<Raw>(scan: () => Iterable<Raw>, toMatrix: (raw: Raw) => Float64Array): Records {
  const restart = (): Iterator<Raw> => scan()[Symbol.iterator]();
  let records = 0;
  for (const all = restart(); !all.next().done;) records++;
  let [cursor, position] = [restart(), -1];
  let current: Float64Array = new Float64Array(0);
  return {
    records,
    matrix(record) {
      if (!(record >= 0 && record < records)) throw new RangeError(`there is no record ${record}`);
      if (record === position) return current;
      if (record < position) [cursor, position] = [restart(), -1];
      for (; position < record - 1; position++) cursor.next();
      position = record;
      return (current = toMatrix(cursor.next().value as Raw));
    },
  };
}

export interface Summary {
  readonly nonzero: number;
  readonly total: number;
  readonly maxRow: number;
  readonly maxColumn: number;
}

export function summaryOf(ports: number, matrix: Float64Array): Summary {
  const columns = new Float64Array(ports);
  let [nonzero, total, maxRow] = [0, 0, 0];
  for (let row = 0; row < ports; row++) {
    let sum = 0;
    for (let column = 0; column < ports; column++) {
      const value = matrix[row * ports + column];
      if (value !== 0) nonzero++;
      sum += value;
      columns[column] += value;
    }
    total += sum;
    maxRow = Math.max(maxRow, sum);
  }
  return { nonzero, total, maxRow, maxColumn: Math.max(...columns) };
}

/** Of each record in turn. The empty windows of a trace share one matrix, which is summed once. */
export function* summariesOf(file: TrafficFile): Generator<Summary> {
  let last: { matrix: Float64Array; summary: Summary } | undefined;
  for (let record = 0; record < file.records; record++) {
    const matrix = file.matrix(record);
    if (matrix !== last?.matrix) last = { matrix, summary: summaryOf(file.ports, matrix) };
    yield last.summary;
  }
}

/** The traffic of the port that sends or receives the most. */
export function busiestPortOf({ maxRow, maxColumn }: Summary): number {
  return Math.max(maxRow, maxColumn);
}

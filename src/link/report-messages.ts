import type { BoardLimits, Status, TablePart } from '../protocol/messages.js';
import { chunkBytes } from '../protocol/wire-cost.js';
import type { TableKind } from '../systems/board.js';
import type { Report } from './report-assembly.js';

const LONGEST_VARINT_BYTES = 5;

/** The messages from which a `ReportAssembly` makes this report again. */
export function reportMessages({ status, tables }: Report, limits: BoardLimits): (Status | TablePart)[] {
  const step = Math.floor(chunkBytes(limits) / LONGEST_VARINT_BYTES);
  const parts: TablePart[] = [];
  for (const [table, values] of Object.entries(tables) as [TableKind, Uint32Array][]) {
    for (let first = 0; first < values.length; first += step) {
      const run = Array.from(values.subarray(first, first + step));
      parts.push({ kind: 'table-part', frame: status.frame, table, first, values: run });
    }
  }
  return [{ ...status, parts: parts.length }, ...parts];
}

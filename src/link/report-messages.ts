import type { TableKind } from '../contract/board.js';
import type { BoardLimits, Status, TablePart } from '../protocol/messages.js';
import { chunkBytes, varintBytes } from '../protocol/wire-cost.js';
import type { Report } from './report-assembly.js';

/** The messages from which a `ReportAssembly` makes this report again, none longer than the board's own longest. */
export function reportMessages({ status, tables }: Report, limits: BoardLimits): (Status | TablePart)[] {
  const parts: TablePart[] = [];
  for (const [table, values] of Object.entries(tables) as [TableKind, Uint32Array][]) {
    let room = 0;
    let run: number[] = [];
    for (let first = 0; first < values.length; first++) {
      const bytes = varintBytes(values[first]);
      if (bytes > room) {
        parts.push({ kind: 'table-part', frame: status.frame, table, first, values: (run = []) });
        room = chunkBytes(limits);
      }
      run.push(values[first]);
      room -= bytes;
    }
  }
  return [{ ...status, parts: parts.length }, ...parts];
}

import type { BoardLimits, TablePart } from '../protocol/messages.js';
import { chunkBytes, varintBytes } from '../protocol/wire-cost.js';
import type { TableKind } from '../systems/board.js';

/** Cuts a table into parts no longer than the board's own longest message. */
export function tableParts(
  frame: number,
  table: TableKind,
  values: Uint32Array,
  limits: BoardLimits,
): TablePart[] {
  const parts: TablePart[] = [];
  let room = 0;
  let run: number[] = [];
  for (let index = 0; index < values.length; index++) {
    const bytes = varintBytes(values[index]);
    if (bytes > room) {
      parts.push({ kind: 'table-part', frame, table, first: index, values: (run = []) });
      room = chunkBytes(limits);
    }
    run.push(values[index]);
    room -= bytes;
  }
  return parts;
}

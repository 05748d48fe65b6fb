// Slot tables as `heddle solve` gives them, for the families that make one.
import { z } from 'zod';
import { checkTable } from '../kernels/checker-slot-table.js';
import { InputError, requireSound } from '../kernels/errors.js';
import { toMatching } from '../kernels/matching.js';
import { delayBound, MAX_TABLE_SLOTS, SlotTable, type Addition, type Rates } from '../kernels/slot-table.js';
import { integer, parseProblem } from './problem.js';

export const MOST_TABLE_PORTS = 128;

export const whole = integer(0, 2 ** 24);

export interface TableAnswer {
  counts: Rates;
  slotTable: number[][];
  /** Each pair's slots. */
  paull: number[][][];
  delayBoundSlots: (number | null)[][];
}

export function describeTable(table: SlotTable, rates: Rates): TableAnswer {
  const rows = table.rows();
  requireSound(checkTable(rows, rates));
  const paull = rates.map((row, input) => row.map((_, output) => table.slotsOf(input, output)));
  const delayBoundSlots = paull.map((row) =>
    row.map((slots) => (slots.length > 0 ? delayBound(slots, table.slots, 1) : null)),
  );
  return { counts: rates, slotTable: rows, paull, delayBoundSlots };
}

export function solveAddition(problem: unknown): Addition & TableAnswer {
  const schema = z.strictObject({
    slotTable: z.array(z.array(z.int().nullable()).min(1).max(MOST_TABLE_PORTS)).min(1).max(MAX_TABLE_SLOTS),
    add: z.tuple([whole, whole]),
  });
  const { slotTable, add } = parseProblem(schema, problem);
  const ports = slotTable[0].length;
  if (Math.max(...add) >= ports) throw new InputError(`add must name ports below ${ports}`);
  const table = SlotTable.of(slotTable.map((outputs) => toMatching(outputs, ports)));
  const counts = slotTable[0].map((_, input) =>
    slotTable[0].map((_each, output) => table.slotsOf(input, output).length),
  );
  counts[add[0]][add[1]]++;
  return { ...table.add(...add), ...describeTable(table, counts) };
}

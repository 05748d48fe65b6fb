// The report block, as the host reads it and as the emulator writes it.
import type { TableKind, Tables } from '../../contract/board.js';
import { UnmetError } from '../../kernels/errors.js';
import { TABLE_KINDS } from '../../protocol/kinds.js';
import { REPORT } from '../generated/registers.js';
import type { Report } from '../report-assembly.js';
import { requireInside } from './layout.js';
import type { Registers } from './registers.js';

export const TABLE_HEADER_WORDS = 2;

/** Undefined if the board began another report meanwhile. `sequence` is what that register held just before. */
export function readReport(registers: Registers, block: number, sequence: number): Report | undefined {
  const count = (offset: number): number => Number(BigInt.asUintN(53, registers.read64(block + offset)));
  const status = {
    kind: 'status' as const,
    frame: count(REPORT.frame),
    programCrc: registers.read(block + REPORT.runsProgram)
      ? registers.read(block + REPORT.programCrc)
      : undefined,
    fallbackFrames: count(REPORT.fallbackFrames),
    cells: {
      offered: registers.read64(block + REPORT.cellsOffered),
      delivered: registers.read64(block + REPORT.cellsDelivered),
      dropped: registers.read64(block + REPORT.cellsDropped),
      queued: registers.read64(block + REPORT.cellsQueued),
    },
    badMessages: 0,
    parts: 0,
  };
  const tableWords = registers.read(block + REPORT.tableWords);
  const isWhole = (): boolean => registers.read(block + REPORT.sequence) === sequence;
  if (!isWhole()) return undefined;
  requireInside(registers, 'its tables', block + REPORT.tables, 4 * tableWords);
  const words = registers.readWords(block + REPORT.tables, tableWords);
  return isWhole() ? { status, tables: cutTables(words) } : undefined;
}

export function writeReport(registers: Registers, block: number, { status, tables }: Report): void {
  const sequence = registers.read(block + REPORT.sequence) | 1;
  registers.write(block + REPORT.sequence, sequence);
  registers.write64(block + REPORT.frame, status.frame);
  registers.write(block + REPORT.runsProgram, Number(status.programCrc !== undefined));
  registers.write(block + REPORT.programCrc, status.programCrc ?? 0);
  registers.write64(block + REPORT.fallbackFrames, status.fallbackFrames);
  registers.write64(block + REPORT.cellsOffered, status.cells.offered);
  registers.write64(block + REPORT.cellsDelivered, status.cells.delivered);
  registers.write64(block + REPORT.cellsDropped, status.cells.dropped);
  registers.write64(block + REPORT.cellsQueued, status.cells.queued);
  let used = 0;
  for (const [kind, values] of Object.entries(tables) as [TableKind, Uint32Array][]) {
    registers.writeFrom(
      block + REPORT.tables + 4 * used,
      Uint32Array.of(TABLE_KINDS.numberOf(kind), values.length),
    );
    registers.writeFrom(block + REPORT.tables + 4 * (used + TABLE_HEADER_WORDS), values);
    used += TABLE_HEADER_WORDS + values.length;
  }
  registers.write(block + REPORT.tableWords, used);
  registers.write(block + REPORT.sequence, sequence + 1);
}

function cutTables(words: Uint32Array): Tables {
  const tables: Tables = {};
  for (let at = 0; at < words.length;) {
    const [kind, first] = [TABLE_KINDS.nameOf(words[at]), at + TABLE_HEADER_WORDS];
    at = first + words[at + 1];
    if (!(at <= words.length)) throw new UnmetError('a table in its report runs past TABLE_WORDS');
    if (kind) tables[kind] = words.subarray(first, at);
  }
  return tables;
}

import type { TableKind, Tables } from '../contract/board.js';
import { MAX_PORTS } from '../kernels/matrix.js';
import type { Status, TablePart } from '../protocol/messages.js';

export interface Report {
  readonly status: Status;
  readonly tables: Tables;
}

const MOST_VALUES = 4 * MAX_PORTS ** 2;

/** Joins a Status and its parts. A report with a part missing is dropped; the next one replaces it. */
export class ReportAssembly {
  private status: Status | undefined;
  private parts: TablePart[] = [];
  private values = 0;

  /** Each of these returns the report if it is now whole. */
  begin(status: Status): Report | undefined {
    this.status = status;
    this.parts = [];
    this.values = 0;
    return this.finish();
  }

  add(part: TablePart): Report | undefined {
    if (part.frame !== this.status?.frame || this.values > MOST_VALUES) return undefined;
    const before = this.parts.findLast(({ table }) => table === part.table);
    const expected = before ? before.first + before.values.length : 0;
    // A repeat, or a run after a gap.
    if (part.table && part.first !== expected) return undefined;
    this.parts.push(part);
    this.values += 1 + part.values.length;
    return this.finish();
  }

  private finish(): Report | undefined {
    const { status, parts } = this;
    if (status?.parts !== parts.length) return undefined;
    this.status = undefined;
    const tables: Partial<Record<TableKind, Uint32Array>> = {};
    for (const { table, first, values } of parts.toReversed()) {
      if (table) (tables[table] ??= new Uint32Array(first + values.length)).set(values, first);
    }
    return { status, tables };
  }
}

// SLOT_HEADERS: where a stepped switch stands, and the packets that are on their way to it.
import type { Tables } from '../../../contract/board.js';
import { requireTable } from '../../../contract/sections.js';
import type { Ledger } from '../logic/ledger.js';
import type { Hardware } from './hardware.js';

export const PROGRESS_WORDS = 4;

export interface Progress {
  readonly run: number;
  /** The next to be carried out. */
  readonly slot: number;
  /** Of the run's departures so far. */
  readonly digest: number;
  readonly stalledFrames: number;
  /** For each slot from there on, by input channel: 0 for no packet, or 1 + output × classes + class. */
  readonly headers: readonly Uint32Array[];
}

type Arrivals = Pick<Ledger, 'wanted' | 'classOf'>;

export function headersOf({ wanted, classOf }: Arrivals, classes: number): Uint32Array {
  return Uint32Array.from(wanted, (output, input) =>
    output < 0 ? 0 : 1 + output * classes + classOf[input],
  );
}

export function applyHeaders(headers: Uint32Array, { wanted, classOf }: Arrivals, classes: number): void {
  headers.forEach((header, input) => {
    wanted[input] = Math.floor((header - 1) / classes);
    classOf[input] = header === 0 ? 0 : (header - 1) % classes;
  });
}

export function packProgress({ run, slot, digest, stalledFrames, headers }: Progress): Uint32Array {
  const table = new Uint32Array(PROGRESS_WORDS + headers.length * headers[0].length);
  table.set([run, slot, digest, stalledFrames]);
  headers.forEach((each, ahead) => {
    table.set(each, PROGRESS_WORDS + ahead * each.length);
  });
  return table;
}

export function progressOf(tables: Tables, { channels, fibres, classes, aheadSlots }: Hardware): Progress {
  const table = requireTable(tables, 'slot-headers', PROGRESS_WORDS + aheadSlots * channels);
  const [run, slot, digest, stalledFrames] = table;
  const all = table.subarray(PROGRESS_WORDS);
  if (all.some((header) => header > fibres * classes))
    throw new RangeError('the board reports a header for an output that it does not have');
  const headers = Array.from({ length: aheadSlots }, (_, ahead) =>
    all.subarray(ahead * channels, (ahead + 1) * channels),
  );
  return { run, slot, digest, stalledFrames, headers };
}

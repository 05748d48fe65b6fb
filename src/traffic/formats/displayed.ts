// A matrix as the consoles of MATLAB, Octave, R and Julia display it, with no brackets around it.
import { InputError } from '../../kernels/errors.js';
import { MAX_PORTS } from '../../kernels/matrix.js';
import { linesOf, wordsOf } from '../lines.js';
import type { Source } from '../source.js';
import type { ReadOptions, Traffic } from '../traffic-file.js';
import { tableOf, type Row } from './fields.js';
import { readTable } from './table.js';

/** A prompt with its command, "T =", or Julia's "3×3 Matrix{Int64}:". */
const PREAMBLE = /^((>>?|julia>) .*|\w+ ?=|\d+×\d+ \S.*:)$/;
/** A wide matrix is shown some columns at a time, under "Columns 9 through 16" or R's "[,9] [,10]". */
const BLOCK_HEADING = /^(Columns? \d+( (through|and) \d+)?:?|\[,\d+\][\s\d[\],]*)$/;
const ROW_NUMBER = /^\[\d+,\]\s*/;
/** With a row and a column of totals. */
const MOST_SIDE = MAX_PORTS + 1;

export function looksDisplayed(start: string): boolean {
  const lines = start.slice(0, 1024).split(/\s*[\r\n]\s*/);
  const first = lines.findIndex((line) => !PREAMBLE.test(line) && !BLOCK_HEADING.test(line));
  // MATLAB rounds what it shows under a common scale, such as "1.0e+03 *", so that form is left to be refused.
  return first > 0 && /^[\d\s.e+…⋮⋯-]+$/i.test(lines[first].replace(ROW_NUMBER, '').replaceAll('NaN', '0'));
}

export function readDisplayed(source: Source, options: ReadOptions): Traffic {
  const rows: Row[] = [];
  let next = 0;
  for (const { number, text } of linesOf(source)) {
    const line = text.trim();
    if (BLOCK_HEADING.test(line)) next = 0;
    else if (rows.length > 0 && PREAMBLE.test(line))
      throw new InputError(`line ${number} starts a second display; keep only the traffic`);
    else if (!PREAMBLE.test(line) && !/^(>>?|julia>)$/.test(line)) {
      const words = wordsOf(line.replace(ROW_NUMBER, ''));
      const row = (rows[next++] ??= { line: number, fields: [] });
      if (Math.max(next, row.fields.length + words.length) > MOST_SIDE)
        throw new InputError(`it has over ${MAX_PORTS} ports; the limit is ${MAX_PORTS}`);
      row.fields.push(...words);
    }
  }
  return readTable(
    tableOf('array', 'line', () => rows),
    options,
  );
}

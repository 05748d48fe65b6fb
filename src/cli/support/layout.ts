// Prose that fits the terminal.
import { wrapped } from '../../kernels/text.js';

const LEAST_COLUMNS = 40;

function columns(): number {
  return Math.max(LEAST_COLUMNS, process.stdout.columns || Number(process.env.COLUMNS) || 80);
}

export function paragraph(text: string): string {
  return wrapped(text, columns()).join('\n');
}

/** Terms on the left, each with its text wrapped beside it. */
export function hanging(rows: readonly (readonly [string, string])[], termWidth = 0): string {
  const indent = Math.max(termWidth, ...rows.map(([term]) => term.length)) + 2;
  const lines = rows.flatMap(([term, text]) =>
    wrapped(text, columns() - indent).map((line, index) => (index === 0 ? term : '').padEnd(indent) + line),
  );
  return lines.join('\n');
}

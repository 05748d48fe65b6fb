// Finds the columns of words that people keep beside a labelled matrix.
import { NUMBER, quoteAll } from '../traffic-file.js';
import { filledWidth, MOST_HEADINGS, tableOf, type Row, type Table } from './fields.js';
import { sharedLabels } from './grid.js';
import { isPlaceholder, isSureLabel } from './numbers.js';

/** Only a table whose rows and columns share labels has such columns. In any other they may be a list's ports. */
export function withoutRemarks(table: Table): { table: Table; note?: string } {
  const { head } = table;
  if (table.hasMore || table.separator === ' ') return { table };
  const down = head.map(({ fields }) => fields[0]);
  const place = head
    .slice(0, MOST_HEADINGS)
    .findIndex(
      ({ fields }, row) =>
        !fields.some((field) => NUMBER.test(field)) && sharedLabels(down.slice(row + 1), fields.slice(1)) > 1,
    );
  if (place < 0) return { table };
  const [header, ...rows] = head.slice(place);
  const holdsRemarks = (column: number): boolean => {
    const cells = rows
      .map(({ fields }) => fields[column] ?? '')
      .filter((cell) => cell !== '' && !isPlaceholder(cell));
    return cells.length > 0 && cells.every(isSureLabel) && sharedLabels(down, [header.fields[column]]) === 0;
  };
  let width = filledWidth(header);
  while (width > 1 && holdsRemarks(width - 1)) width--;
  const names = header.fields.slice(width).filter(Boolean);
  if (names.length === 0) return { table };
  const cut = ({ line, fields }: Row): Row => ({ line, fields: fields.slice(0, width) });
  const { separator, comments } = table;
  return {
    table: { ...tableOf(table.format, table.noun, () => head.map(cut)), separator, comments },
    note: `the words under ${quoteAll(names)} were left out, as no traffic`,
  };
}

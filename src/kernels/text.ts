// Tables and listings for a terminal.

/** Keeps text from files, boards and brokers from steering the terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}]/gu, '\uFFFD');
}

export function shortened(text: string, most: number): string {
  const letters = Array.from(text);
  return letters.length > most ? `${letters.slice(0, most - 1).join('')}…` : text;
}

/** Breaks text at spaces into lines of at most `width` characters, where it can. */
export function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + word.length < width) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

export type Cell = string | number | bigint | boolean | null | undefined;

export function cellText(cell: Cell): string {
  if (typeof cell === 'number' && Math.abs(cell) < 1 && cell !== 0)
    return String(Number(cell.toPrecision(4)));
  if (typeof cell === 'number' || typeof cell === 'bigint')
    return cell.toLocaleString('en-US', { maximumFractionDigits: 4 });
  return printable(String(cell ?? '-'));
}

const WIDE = /[\u2e80-\ua4cf\uac00-\ud7a3\uff01-\uff60\p{Script=Han}\p{Emoji_Presentation}]/gu;

/** A terminal gives an East Asian letter two columns, and a combining mark none. */
function widthOf(text: string): number {
  return Array.from(text.replace(/\p{Mn}/gu, '').replace(WIDE, '  ')).length;
}

/** Columns of numbers are set flush right. */
export function table(header: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const texts = [header.map(printable), ...rows.map((row) => row.map(cellText))];
  const columns = header.map((_, column) => ({
    width: Math.max(...texts.map((row) => widthOf(row[column]))),
    isNumeric: texts.slice(1).every((row) => /^[-\d][\d,.%]*( \S?(s|B|b\/s))?$/.test(row[column])),
  }));
  const lineOf = (row: readonly string[]): string =>
    columns
      .map(({ width, isNumeric }, column) => {
        const gap = ' '.repeat(width - widthOf(row[column]));
        return isNumeric ? gap + row[column] : row[column] + gap;
      })
      .join('  ');
  return texts.map((row) => lineOf(row).trimEnd()).join('\n');
}

/** One name and value a line, with camelCase names spelt out. */
export function listing(values: Record<string, Cell>): string {
  const entries = Object.entries(values).map(
    ([name, value]) =>
      [
        printable(name)
          .replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`)
          .replace(/gbps$/, 'Gb/s'),
        cellText(value),
      ] as const,
  );
  const width = Math.max(...entries.map(([name]) => name.length));
  return entries.map(([name, value]) => `${name.padEnd(width)}  ${value}`).join('\n');
}

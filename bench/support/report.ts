export function heading(title: string): void {
  console.log(`\n## ${title}\n`);
}

/** Prints a Markdown table a row at a time, so that a long run shows its progress. */
export function startTable(...columns: string[]): (...cells: (string | number | bigint)[]) => void {
  console.log(`| ${columns.join(' | ')} |\n|${'---|'.repeat(columns.length)}`);
  return (...cells) => {
    console.log(
      `| ${cells.map((cell) => (typeof cell === 'string' ? cell : cell.toLocaleString('en-US'))).join(' | ')} |`,
    );
  };
}

/** Any miss makes the run exit with status 1. */
export function verdict(isMet: boolean): string {
  if (!isMet) process.exitCode = 1;
  return isMet ? 'met' : 'MISSED';
}

export function percent(share: number, digits = 2): string {
  return `${(100 * share).toFixed(digits)}%`;
}

export function range(count: number, first = 0): number[] {
  return Array.from({ length: count }, (_, index) => first + index);
}

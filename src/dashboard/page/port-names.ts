// What the page calls the ports of the board that it shows.

const LONGEST_LABEL = 14;

let names: readonly string[] = [];

export function setPortNames(given: readonly string[] = []): void {
  names = given;
}

export function hasPortNames(): boolean {
  return names.length > 0;
}

export function portName(port: number): string {
  return names.at(port) ?? String(port);
}

/** Short enough for the side of a picture. */
export function portLabel(port: number): string {
  const letters = Array.from(portName(port));
  return letters.length > LONGEST_LABEL
    ? `${letters.slice(0, LONGEST_LABEL - 1).join('')}…`
    : letters.join('');
}

/** The room that a column of labels needs. */
export function labelMargin(pen: CanvasRenderingContext2D, least: number): number {
  return Math.max(least, ...names.map((_, port) => pen.measureText(portLabel(port)).width + 10));
}

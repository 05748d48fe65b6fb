import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseDocument } from 'yaml';
import { parseConfig } from '#dist/config/load.js';
import type { Config } from '#dist/config/schema.js';
import { loadEverything } from '#dist/families/index.js';

await loadEverything();

/** The folder of public traffic files. */
export const DATA = resolve(process.env.HEDDLE_DATA ?? '../shared/data');

export type Changes = Record<string, unknown>;

/** A shipped board's YAML, changed by dotted key. */
export function boardText(board: string, changes: Changes): string {
  const document = parseDocument(readFileSync(`board-configs/${board}.yaml`, 'utf8'));
  for (const [key, value] of Object.entries(changes)) document.setIn(key.split('.'), value);
  return document.toString();
}

export function boardWith(board: string, changes: Changes = {}): Config {
  return parseConfig(`board-configs/${board}.yaml`, boardText(board, changes));
}

/** Writes matrices, one a line, and gives the file's path. */
export type WriteTraffic = (matrices: readonly Float64Array[]) => string;

/** Lets `use` write traffic files, which are removed afterwards. */
export async function withTrafficFiles(use: (write: WriteTraffic) => Promise<void> | void): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'heddle-'));
  let files = 0;
  try {
    await use((matrices) => {
      const path = join(folder, `${files++}.hist`);
      writeFileSync(path, matrices.map((matrix) => `${matrix.join(' ')}\n`).join(''));
      return path;
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Output 0 gets `times` as much from every input as each other output does. */
export function hotSpot(ports: number, times: number): Float64Array {
  return new Float64Array(ports * ports).map((_, queue) => (queue % ports === 0 ? times : 1));
}

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readTrafficFile } from '../read.js';

/** All that was read, with the first matrix as `cells` and the notes as one text. */
export function whole(file) {
  const matrices = Array.from({ length: file.records }, (_, record) => [...file.matrix(record)]);
  return { ...file, matrices, cells: matrices[0], notes: (file.notes ?? []).join('\n') };
}

export function read(content, options) {
  const folder = mkdtempSync(join(tmpdir(), 'heddle-'));
  try {
    writeFileSync(join(folder, 'm'), content);
    return whole(readTrafficFile(join(folder, 'm'), options));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

import { writeFileSync } from 'node:fs';
import type { JsonOption } from '../../contract/flags.js';
import { InputError } from '../../kernels/errors.js';
import { printable } from '../../kernels/text.js';
import { toJson } from '../../telemetry/json.js';
import { explainFileError } from '../../traffic/text-file.js';

export function print({ json }: JsonOption, value: unknown, asText: () => string): void {
  console.log(json ? toJson(value) : asText());
}

/** Tells of something assumed or changed, on standard error, so that the answer stays as it is. */
export function remark(text: string): void {
  console.error(`heddle: ${printable(text)}`);
}

export function writeOutput(path: string, content: string, flag: 'w' | 'wx' = 'w'): void {
  try {
    writeFileSync(path, content, { flag });
  } catch (error) {
    const isThere = (error as NodeJS.ErrnoException).code === 'EEXIST';
    throw new InputError(`cannot write ${path}: ${isThere ? 'it already exists' : explainFileError(error)}`);
  }
}

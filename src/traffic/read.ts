import { InputError } from '../kernels/errors.js';
import { looksLikeCoflow, parseCoflow } from './formats/coflow.js';
import { looksLikeJson, parseJson } from './formats/json.js';
import { parseTable } from './formats/table.js';
import { readTextFile } from './text-file.js';
import type { ReadOptions, TrafficFile } from './traffic-file.js';

export const MAX_TRAFFIC_BYTES = 64 * 2 ** 20;

export function readTrafficFile(path: string, options: ReadOptions = {}): TrafficFile {
  return parseTraffic(path, readTextFile(path, MAX_TRAFFIC_BYTES), options);
}

/** The format is told from the content. Errors start with `name`. */
export function parseTraffic(name: string, text: string, options: ReadOptions = {}): TrafficFile {
  try {
    if (looksLikeJson(text)) return { name, ...parseJson(text) };
    if (/^\s*(<|%%MatrixMarket)/.test(text))
      throw new InputError('Heddle reads CSV, text, JSON and coflow files only');
    return { name, ...(looksLikeCoflow(text) ? parseCoflow(text) : parseTable(text, options)) };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
}

// A capture is JSON Lines: a header, and then one record for each thing that happened on the link.
import { createReadStream } from 'node:fs';
import { z } from 'zod';
import { parseProblem } from '../contract/problem.js';
import { InputError } from '../kernels/errors.js';
import { explainFileError } from '../traffic/text-file.js';

export const CAPTURE_FORMAT = 'heddle-capture';
const MOST_LINE_CHARACTERS = 2 ** 25;

const headerSchema = z.object({
  format: z.literal(CAPTURE_FORMAT),
  version: z.literal(1, { error: 'expected 1, the only capture format that this Heddle reads' }),
  link: z.string(),
  started: z.string(),
});

/** Microseconds since the header, the event, and its bytes in base 64 or its reason. */
const recordSchema = z.union([
  z.tuple([z.number().min(0), z.enum(['sent', 'received']), z.base64()]),
  z.tuple([z.number().min(0), z.enum(['opened', 'closed', 'gap']), z.string()]),
]);

export type CaptureHeader = z.output<typeof headerSchema>;
export type CaptureRecord = z.output<typeof recordSchema>;

/** Streams the file. A recording may end in mid-line, as when its process was killed; that line becomes a gap. */
export async function* readCapture(path: string): AsyncGenerator<CaptureHeader | CaptureRecord> {
  let number = 0;
  let hasHeader = false;
  let lastUs = 0;
  let brokenLine: number | undefined;
  for await (const line of linesOf(path)) {
    number++;
    if (line.trim() === '') continue;
    const data = parseJson(line.trim());
    const isHeader = (data as Partial<CaptureHeader> | null | undefined)?.format === CAPTURE_FORMAT;
    if (!hasHeader && !isHeader) break;
    if (brokenLine !== undefined && !isHeader)
      throw new InputError(`${path}:${brokenLine}: this line is not JSON`);
    hasHeader = true;
    brokenLine = data === undefined ? number : undefined;
    if (data === undefined) {
      yield [lastUs, 'gap', `line ${number} is cut off`];
      continue;
    }
    try {
      const entry = isHeader ? parseProblem(headerSchema, data) : parseRecord(data);
      lastUs = Array.isArray(entry) ? entry[0] : 0;
      yield entry;
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${path}:${number}: ${error.message}`) : error;
    }
  }
  if (!hasHeader)
    throw new InputError(`${path} is not a capture in UTF-8; --capture on run, demo or hil makes one`);
}

function parseRecord(data: unknown): CaptureRecord {
  const { data: record } = recordSchema.safeParse(data);
  if (!record) throw new InputError('expected [microseconds, event, bytes in base 64 or a reason]');
  return record;
}

function parseJson(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

async function* linesOf(path: string): AsyncGenerator<string> {
  let rest = '';
  try {
    for await (const chunk of createReadStream(path, 'utf8') as AsyncIterable<string>) {
      const lines = chunk.split(/[\r\n]\n?/);
      lines[0] = rest + lines[0];
      rest = lines.pop() ?? '';
      yield* lines;
      if (rest.length > MOST_LINE_CHARACTERS)
        throw new InputError(`${path} has a line of over 32 MiB, so it is no capture`);
    }
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError(`cannot read ${path}: ${explainFileError(error)}`);
  }
  yield rest;
}

import { InputError } from '../kernels/errors.js';
import { ByteReader, mebibytes, type Source } from './source.js';
import { encodingOf } from './text-file.js';

export interface Line {
  /** From 1. */
  readonly number: number;
  readonly text: string;
}

export const SAMPLE_BYTES = 2 ** 16;
/** Room for a matrix of 1,024 ports on one line. */
const MOST_LINE_CHARACTERS = 2 ** 25;

export function* textPieces(source: Source): Generator<string> {
  const decoder = new TextDecoder(encodingOf(new ByteReader(source).take(SAMPLE_BYTES)));
  for (const piece of source.pieces()) {
    const text = decoder.decode(piece, { stream: true });
    if (text.includes('\0')) throw new InputError('it is not a text file');
    yield text;
  }
  yield decoder.decode();
}

/** The lines that are not blank, whatever ends them. */
export function* linesOf(source: Source): Generator<Line> {
  let [number, unended, endedInReturn] = [0, '', false];
  for (const piece of textPieces(source)) {
    if (piece === '') continue;
    const parts = (endedInReturn && piece.startsWith('\n') ? piece.slice(1) : piece).split(/\r\n?|\n/);
    endedInReturn = piece.endsWith('\r');
    parts[0] = unended + parts[0];
    if (parts[0].length > MOST_LINE_CHARACTERS)
      throw new InputError(`line ${number + 1} is over the limit of ${mebibytes(MOST_LINE_CHARACTERS)}`);
    unended = parts.pop() ?? '';
    for (const text of parts) {
      number++;
      if (isFilled(text)) yield { number, text };
    }
  }
  if (isFilled(unended)) yield { number: number + 1, text: unended };
}

/** DOS ends a file with Ctrl-Z. */
function isFilled(text: string): boolean {
  return /\S/.test(text) && text !== '\x1a';
}

export function wordsOf(text: string): string[] {
  return text.trim().split(/\s+/);
}

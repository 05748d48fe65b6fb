import { InputError, quote } from '../../kernels/errors.js';
import { linesOf, wordsOf } from '../lines.js';
import type { Source } from '../source.js';
import { amountOf, fromMatrices, requirePorts, type Traffic } from '../traffic-file.js';

interface Entry {
  readonly where: string;
  readonly words: string[];
}

const BANNER =
  /^%%MatrixMarket matrix (coordinate|array) (real|double|integer|pattern) (general|symmetric)$/i;

/** Coordinate or array; real, integer or pattern; general or symmetric. */
export function readMatrixMarket(source: Source): Traffic {
  const entries = entriesOf(source);
  const banner = entries.next().value?.words.join(' ') ?? '';
  const [, storage, field, symmetry] = BANNER.exec(banner.toLowerCase()) ?? [];
  if (!storage || (storage === 'array' && field === 'pattern')) {
    throw new InputError(
      `line 1: ${quote(banner.replace(/^\S+ (matrix )?/, ''))} is not read; ` +
        'traffic is coordinate or array, real, integer or pattern, and general or symmetric',
    );
  }
  const [isArray, isSymmetric] = [storage === 'array', symmetry === 'symmetric'];
  const { where = 'the end', words: size = [] } = entries.next().value ?? {};
  if (size.length !== (isArray ? 2 : 3) || !size.every((word) => /^\d+$/.test(word)))
    throw new InputError(
      `${where}: expected the numbers of rows${isArray ? ' and columns' : ', columns and entries'}`,
    );
  const [rows, columns, listed] = size.map(Number);
  if (rows !== columns)
    throw new InputError(`it has ${rows} rows and ${columns} columns, which is not a square matrix`);
  const ports = requirePorts(rows);
  const promised = !isArray ? listed : isSymmetric ? (ports * (ports + 1)) / 2 : ports * ports;
  const wordsInEntry = isArray ? 1 : field === 'pattern' ? 2 : 3;

  const cells = new Float64Array(ports * ports);
  const triangles = new Set<number>();
  let [count, row, column] = [0, -1, 0];
  for (const { where, words } of entries) {
    if (++count > promised) throw new InputError(`${where}: it promised only ${promised} entries`);
    if (words.length !== wordsInEntry)
      throw new InputError(`${where} has ${words.length} values, but an entry has ${wordsInEntry}`);
    // An array goes column by column, and a symmetric one from the diagonal down.
    if (!isArray) [row, column] = [indexOf(words[0], ports, where), indexOf(words[1], ports, where)];
    else if (++row === ports) [row, column] = [isSymmetric ? column + 1 : 0, column + 1];
    const value = field === 'pattern' ? 1 : amountOf(words[wordsInEntry - 1], where);
    cells[row * ports + column] += value;
    if (!isSymmetric || row === column) continue;
    cells[column * ports + row] += value;
    if (triangles.add(Math.sign(row - column)).size > 1)
      throw new InputError(`${where}: a symmetric file stores one triangle, and this has entries in both`);
  }
  if (count < promised) throw new InputError(`it promises ${promised} entries, but ${count} follow`);
  return fromMatrices('matrix-market', ports, [cells]);
}

/** The banner, and then every line that is no comment. */
function* entriesOf(source: Source): Generator<Entry, undefined> {
  let isFirst = true;
  for (const { number, text } of linesOf(source)) {
    if (isFirst || !/^\s*%/.test(text)) yield { where: `line ${number}`, words: wordsOf(text) };
    isFirst = false;
  }
}

function indexOf(word: string, ports: number, where: string): number {
  if (/^\d+$/.test(word) && Number(word) >= 1 && Number(word) <= ports) return Number(word) - 1;
  throw new InputError(`${where}: ${quote(word)} is not an index from 1 to ${ports}`);
}

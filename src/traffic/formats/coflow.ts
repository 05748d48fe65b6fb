import { InputError, quote } from '../../kernels/errors.js';
import { linesOf, wordsOf } from '../lines.js';
import { streamed } from '../records.js';
import type { Source } from '../source.js';
import { amountOf, requirePorts, type ReadOptions, type Traffic } from '../traffic-file.js';

interface Coflow {
  readonly line: number;
  readonly arrivalMs: number;
  readonly mappers: number[];
  readonly reducers: { port: number; megabytes: number }[];
}

const MOST_WINDOWS = 2 ** 24;
const MOST_TASKS = 4096;

export function looksLikeCoflow(start: string): boolean {
  const [header, first = ''] = start
    .split(/[\r\n]+/)
    .filter((line) => !/^\s*(#|$)/.test(line))
    .concat('');
  return /^\s*\d+\s+\d+\s*$/.test(header) && /^\s*(\S+\s+){5}/.test(first) && /\d:\d/.test(first);
}

/** The Coflow-Benchmark trace. Each reducer's megabytes are shared equally by the mappers. */
export function readCoflow(source: Source, { window }: ReadOptions): Traffic {
  const ports = requirePorts(Number(wordsOf(contentOf(source).next().value?.text ?? '')[0]));
  const about = { format: 'coflow', ports, unit: 'MB' };
  const empty = (): Float64Array => new Float64Array(ports * ports);
  if (window === undefined)
    return {
      ...about,
      ...streamed(
        () => coflowsOf(source, ports),
        (coflow) => add(coflow, empty(), ports),
      ),
    };

  const nothing = empty();
  /** From time 0, the quiet ones too. */
  function* windows(): Generator<Float64Array> {
    let [current, cells] = [0, nothing];
    for (const coflow of coflowsOf(source, ports)) {
      const index = Math.floor((coflow.arrivalMs * 1e6) / (window ?? 1));
      if (index < current)
        throw new InputError(`line ${coflow.line}: --window needs the coflows in order of arrival`);
      if (index >= MOST_WINDOWS)
        throw new InputError('it makes over 2^24 windows, which is the limit; pass a longer --window');
      for (; current < index; current++, cells = nothing) yield cells;
      cells = add(coflow, cells === nothing ? empty() : cells, ports);
    }
    yield cells;
  }
  return { ...about, ...streamed(windows, (cells) => cells), intervalSeconds: window / 1e9 };
}

function* contentOf(source: Source): Generator<{ number: number; text: string }, undefined> {
  for (const line of linesOf(source)) if (!/^\s*#/.test(line.text)) yield line;
}

function* coflowsOf(source: Source, ports: number): Generator<Coflow> {
  const lines = contentOf(source);
  const { number = 1, text = '' } = lines.next().value ?? {};
  const [, promised] = wordsOf(text);
  let count = 0;
  for (const line of lines) {
    count++;
    yield parseLine(wordsOf(line.text), ports, line.number);
  }
  if (Number(promised) !== count)
    throw new InputError(`line ${number} promises ${promised} coflows, but ${count} follow`);
}

function add({ mappers, reducers }: Coflow, cells: Float64Array, ports: number): Float64Array {
  for (const mapper of mappers) {
    for (const { port, megabytes } of reducers) cells[mapper * ports + port] += megabytes / mappers.length;
  }
  return cells;
}

function parseLine(words: string[], ports: number, line: number): Coflow {
  const where = `line ${line}`;
  const portOf = (word: string): number => {
    if (/^\d+$/.test(word) && Number(word) < ports) return Number(word);
    throw new InputError(`${where}: ${quote(word)} is not a port from 0 to ${ports - 1}`);
  };
  const mapperCount = Number(words[2]);
  if (!(mapperCount >= 1) || Number(words[3 + mapperCount]) !== words.length - 4 - mapperCount) {
    throw new InputError(`${where}: the counts of mappers and reducers do not match the line`);
  }
  if (Math.max(mapperCount, words.length - 4 - mapperCount) > MOST_TASKS)
    throw new InputError(`${where}: it has over ${MOST_TASKS} mappers or reducers, which is the limit`);
  const reducers = words.slice(4 + mapperCount).map((word) => {
    const parts = word.split(':');
    if (parts.length !== 2) throw new InputError(`${where}: ${quote(word)} is not port:megabytes`);
    return { port: portOf(parts[0]), megabytes: amountOf(parts[1], where) };
  });
  const mappers = words.slice(3, 3 + mapperCount).map(portOf);
  return { line, arrivalMs: amountOf(words[1], where), mappers, reducers };
}

import { InputError, quote } from '../../kernels/errors.js';
import { faultOf, requirePorts, type Traffic } from '../traffic-file.js';

interface Coflow {
  readonly mappers: number[];
  readonly reducers: { port: number; megabytes: number }[];
}

export function looksLikeCoflow(text: string): boolean {
  return /^\s*\d+[ \t]+\d+[ \t]*\n\s*(\d+[ \t]+){4}[^\n]*\d:\d/.test(text);
}

/** The Coflow-Benchmark trace: a matrix for each coflow, with each reducer's megabytes shared equally by the mappers. */
export function parseCoflow(text: string): Traffic {
  const [header, ...lines] = text
    .split('\n')
    .map((line, index) => ({ number: index + 1, words: line.trim().split(/\s+/) }))
    .filter(({ words }) => words[0] !== '');
  const ports = requirePorts(Number(header.words[0]));
  if (Number(header.words[1]) !== lines.length) {
    throw new InputError(
      `line ${header.number} promises ${header.words[1]} coflows, but ${lines.length} follow`,
    );
  }
  const coflows = lines.map(({ number, words }) => parseLine(words, ports, `line ${number}`));
  return {
    format: 'coflow',
    ports,
    records: coflows.length,
    matrix(record) {
      const { mappers, reducers } = coflows[record];
      const cells = new Float64Array(ports * ports);
      for (const mapper of mappers) {
        for (const { port, megabytes } of reducers)
          cells[mapper * ports + port] += megabytes / mappers.length;
      }
      return cells;
    },
  };
}

function parseLine(words: string[], ports: number, where: string): Coflow {
  const portOf = (word: string): number => {
    if (/^\d+$/.test(word) && Number(word) < ports) return Number(word);
    throw new InputError(`${where}: ${quote(word)} is not a port from 0 to ${ports - 1}`);
  };
  const mapperCount = Number(words[2]);
  if (!(mapperCount >= 1) || Number(words[3 + mapperCount]) !== words.length - 4 - mapperCount) {
    throw new InputError(`${where}: the counts of mappers and reducers do not match the line`);
  }
  const reducers = words.slice(4 + mapperCount).map((word) => {
    const [port, amount = ''] = word.split(':');
    const fault = /^-?\d+(\.\d*)?(e[+-]?\d+)?$/i.test(amount)
      ? faultOf(Number(amount))
      : 'is not port:megabytes';
    if (fault) throw new InputError(`${where}: ${quote(word)} ${fault}`);
    return { port: portOf(port), megabytes: Number(amount) };
  });
  return { mappers: words.slice(3, 3 + mapperCount).map(portOf), reducers };
}

import { largest } from '../kernels/arrays.js';
import { InputError, quote, UnmetError } from '../kernels/errors.js';
import { parseRatio, type Ratio } from '../kernels/ratio.js';
import type { Setup, TableSpec } from './setup.js';

export interface Flow {
  readonly input: number;
  readonly outputs: readonly number[];
  /** A share of the line rate. 0 reserves nothing. */
  readonly rate: Ratio;
}

/** A switch's flows, by number. A *branch* is one flow's way to one of its outputs. */
export interface Flows {
  readonly count: number;
  /** Where every pair of ports has flows: how many. Flow (input × ports + output) × perPair is its first. Else 0. */
  readonly perPair: number;
  readonly inputOf: Int32Array;
  /** Flow f has the branches from firstBranch[f] to firstBranch[f + 1] - 1. */
  readonly firstBranch: Int32Array;
  /** By branch. */
  readonly outputOf: Int32Array;
}

const MOST_FLOWS = 2 ** 22;
const MOST_DENOMINATOR = 4096;

export function pairFlows(ports: number, perPair = 1): Flows {
  const count = ports * ports * perPair;
  if (count > MOST_FLOWS) throw new InputError(`this switch has ${count} flows; the limit is 2^22`);
  const firstBranch = new Int32Array(count + 1).map((_, flow) => flow);
  const numbers = firstBranch.subarray(0, count);
  return {
    count,
    perPair,
    firstBranch,
    inputOf: numbers.map((flow) => flow / perPair / ports),
    outputOf: numbers.map((flow) => (flow / perPair) % ports),
  };
}

function listedFlows(list: readonly Flow[]): Flows {
  const firstBranch = new Int32Array(list.length + 1);
  list.forEach(({ outputs }, flow) => (firstBranch[flow + 1] = firstBranch[flow] + outputs.length));
  return {
    count: list.length,
    perPair: 0,
    firstBranch,
    inputOf: Int32Array.from(list, ({ input }) => input),
    outputOf: Int32Array.from(list.flatMap(({ outputs }) => outputs)),
  };
}

/** Text such as `0>1 2>0,3@1/4`. In words, each flow is its input, its rate's two parts, a count and its outputs. */
export const FLOW_TABLE: TableSpec = {
  name: 'flows',
  canGrow: true,
  parse: (text) =>
    text
      .split(/\s+/)
      .filter(Boolean)
      .flatMap((item) => {
        const match = /^(\d{1,4})>(\d{1,4}(?:,\d{1,4}){0,1023})(?:@(.+))?$/.exec(item);
        const rate = match && parseRatio(match.at(3) ?? '0');
        if (!match || !rate)
          throw new InputError(`flows: ${quote(item)} is not a flow such as 0>1 or 2>0,3@1/4`);
        const outputs = match[2].split(',').map(Number);
        return [Number(match[1]), rate.numerator, rate.denominator, outputs.length, ...outputs];
      }),
  format: (words) => unpackFlows(words).map(flowText).join(' '),
};

function flowText({ input, outputs, rate }: Flow): string {
  return `${input}>${outputs.join(',')}${rate.numerator > 0 ? `@${rate.numerator}/${rate.denominator}` : ''}`;
}

function unpackFlows(words: Setup['table']): Flow[] {
  const list: Flow[] = [];
  for (let at = 0; at < words.length; at += 4 + words[at + 3]) {
    const [input, numerator, denominator, count] = words.slice(at, at + 4);
    if (!(count > 0 && at + 4 + count <= words.length)) throw new InputError('the flow table is malformed');
    list.push({ input, outputs: words.slice(at + 4, at + 4 + count), rate: { numerator, denominator } });
  }
  return list;
}

/** With no table, each pair of ports has one flow, and an equal share. */
export function flowListOf(ports: number, table: Setup['table']): Flow[] {
  if (table.length === 0) {
    const rate = { numerator: 1, denominator: ports };
    return Array.from({ length: ports * ports }, (_, pair) => ({
      input: Math.floor(pair / ports),
      outputs: [pair % ports],
      rate,
    }));
  }
  const list = unpackFlows(table);
  for (const flow of list) {
    const { input, outputs, rate } = flow;
    if (Math.max(input, ...outputs) >= ports || new Set(outputs).size < outputs.length)
      throw new InputError(
        `flows: ${quote(flowText(flow))} needs distinct outputs, and ports below ${ports}`,
      );
    if (rate.numerator > rate.denominator || rate.denominator > MOST_DENOMINATOR) {
      throw new InputError(
        `flows: the rate of ${quote(flowText(flow))} must be at most 1, with a denominator of at most ${MOST_DENOMINATOR}`,
      );
    }
  }
  return list;
}

export function tableFlows({ parameters: { ports }, table }: Setup): Flows {
  return table.length > 0 ? listedFlows(flowListOf(ports, table)) : pairFlows(ports);
}

/** L and M: the most flows at one input, and at one output. */
export function crowding(ports: number, table: Setup['table']): { atInput: number; atOutput: number } {
  if (table.length === 0) return { atInput: ports, atOutput: ports };
  const [inputs, outputs] = [new Int32Array(ports), new Int32Array(ports)];
  for (const flow of flowListOf(ports, table)) {
    inputs[flow.input]++;
    for (const output of flow.outputs) outputs[output]++;
  }
  return { atInput: largest(inputs), atOutput: largest(outputs) };
}

/** Throws an UnmetError that names the first port on that side whose flows' rates add up to more than 1. */
export function requireAdmissible(list: readonly Flow[], side: 'input' | 'output'): void {
  const booked = new Map<number, [bigint, bigint]>();
  for (const flow of list) {
    const [numerator, denominator] = [BigInt(flow.rate.numerator), BigInt(flow.rate.denominator)];
    for (const port of side === 'input' ? [flow.input] : flow.outputs) {
      const [top, bottom] = booked.get(port) ?? [0n, 1n];
      const scale = bottom % denominator === 0n ? 1n : denominator;
      const total = top * scale + (numerator * bottom * scale) / denominator;
      if (total > bottom * scale)
        throw new UnmetError(`the flow ${flowText(flow)} overbooks ${side} ${port}`);
      booked.set(port, [total, bottom * scale]);
    }
  }
}

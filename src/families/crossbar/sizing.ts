import { z } from 'zod';
import { integer, parseProblem } from '../../contract/problem.js';
import { InputError } from '../../kernels/errors.js';

/** The saturated throughput of a large switch whose inputs each have `heads` cells competing. */
export function headOfLineLimit(heads: number): { keepingLosers: number; redrawingLosers: number } {
  return { keepingLosers: heads + 1 - Math.hypot(heads, 1), redrawingLosers: -Math.expm1(-heads) };
}

/** Of an output whose arrivals in each slot are independent, with that mean and variance. */
export function outputQueueMeans(
  load: number,
  variance: number,
): { meanCells: number; meanDelaySlots: number } {
  const meanCells = (variance + load * load - load) / (2 * (1 - load));
  return { meanCells, meanDelaySlots: meanCells / load };
}

/** The share of uniform traffic that a knockout switch loses. The tail is summed, since its closed form is lost in rounding. */
export function knockoutLoss(paths: number, load: number, ports = Infinity): number {
  const odds = load / ports / (1 - load / ports);
  let [chance, lost] = [ports === Infinity ? Math.exp(-load) : (1 - load / ports) ** ports, 0];
  for (let cells = 1; cells <= ports && chance > 0; cells++) {
    chance *= (ports === Infinity ? load : (ports - cells + 1) * odds) / cells;
    lost += Math.max(0, cells - paths) * chance;
  }
  return lost / load;
}

export interface CrossbarQuestion {
  /** Default: very many. */
  ports?: number | undefined;
  /** Default 1. */
  load?: number | undefined;
  /** For the knockout switch. */
  lossTarget?: number | undefined;
  /** For an output-buffered switch; all three or none. */
  memoryAccessNanoseconds?: number | undefined;
  cellBytes?: number | undefined;
  lineGbps?: number | undefined;
}

export interface CrossbarAnswer {
  headOfLineLimit: number;
  /** Of the output-buffered switch, on uniform traffic below full load. */
  outputQueue?: { meanCells: number; meanDelaySlots: number };
  knockout?: { paths: number; loss: number };
  memory?: { gbps: number; mostPortsSharedMemory: number; mostPortsSharedMedium: number };
}

export function sizeCrossbar(question: CrossbarQuestion): CrossbarAnswer {
  const positive = z.number().min(1e-6).max(1e9).optional();
  const schema = z.strictObject({
    ports: integer(2, 2 ** 20).optional(),
    load: z.number().min(0.001).max(1).default(1),
    lossTarget: z.number().min(1e-100).max(1).optional(),
    memoryAccessNanoseconds: positive,
    cellBytes: positive,
    lineGbps: positive,
  });
  const {
    ports = Infinity,
    load,
    lossTarget,
    memoryAccessNanoseconds,
    cellBytes,
    lineGbps,
  } = parseProblem(schema, question);
  const answer: CrossbarAnswer = { headOfLineLimit: headOfLineLimit(1).keepingLosers };
  if (load < 1) answer.outputQueue = outputQueueMeans(load, load * (1 - load / ports));
  if (lossTarget !== undefined) {
    let paths = 1;
    while (knockoutLoss(paths, load, ports) > lossTarget) paths++;
    answer.knockout = { paths, loss: knockoutLoss(paths, load, ports) };
  }
  if (memoryAccessNanoseconds && cellBytes && lineGbps) {
    // A shared memory is written and read once for each port in a slot. On a shared medium each buffer is only written so.
    const gbps = (8 * cellBytes) / memoryAccessNanoseconds;
    answer.memory = {
      gbps,
      mostPortsSharedMemory: Math.floor(gbps / lineGbps / 2),
      mostPortsSharedMedium: Math.floor(gbps / lineGbps),
    };
  } else if (memoryAccessNanoseconds ?? cellBytes ?? lineGbps)
    throw new InputError('give memoryAccessNanoseconds, cellBytes and lineGbps together');
  return answer;
}

// The default policy against the three simple loops, through the real controller and emulator in virtual time.
import { existsSync } from 'node:fs';
import { Simulation } from '#dist/app/simulation.js';
import { sweep } from '#dist/cli/support/sweep.js';
import { mean } from '#dist/kernels/arrays.js';
import { readTrafficFile } from '#dist/traffic/read.js';
import {
  boardWith,
  DATA,
  hotSpot,
  withTrafficFiles,
  type Changes,
  type WriteTraffic,
} from './support/boards.js';
import { heading, range, startTable, verdict } from './support/report.js';

interface Group {
  readonly name: string;
  readonly boards: readonly Changes[];
  readonly setups: readonly number[];
  readonly loads: readonly number[];
}

interface Outcome {
  readonly loss: number;
  readonly delay: number;
  /** As a share of all lines' rate. */
  readonly carried: number;
  readonly violations: number;
}

/** One board and set-up: the outcome at each load, for each policy. */
type Curve = Outcome[][];

const POLICIES = ['predictive', 'backlog', 'forecast', 'rotor'];
const FRAMES = 200;
const FRAME_US = 3000;
const WIDE = { setups: [0.25, 1, 4], loads: [0.3, 0.5, 0.7, 0.9, 1.1, 1.5] };
const NARROW = { setups: [1, 4], loads: [0.5, 0.9, 1.3] };
const COFLOW_PORTS = 100;

function workload(ports: number, framesPerMatrix: number, name = 'sparse-skewed'): Changes {
  return { 'board.ports': ports, 'emulator.traffic': { workload: name, framesPerMatrix } };
}

function replay(file: string, framesPerMatrix: number): Changes {
  return { 'board.ports': readTrafficFile(file).ports, 'emulator.traffic': { file, framesPerMatrix } };
}

function groups(write: WriteTraffic): Group[] {
  const steady = (matrix: Float64Array): Changes => replay(write([matrix, matrix]), 1);
  const hot = (ports: number): Changes => steady(hotSpot(ports, 2.5));
  const mixed = [workload(16, 1), workload(16, 10), workload(16, 100), hot(16)];
  const on = (name: string, fabric: Changes): Group => ({
    name,
    boards: mixed.map((each) => ({ ...each, ...fabric })),
    ...NARROW,
  });
  const generated = [
    { name: 'uniform', boards: [8, 32].map((ports) => steady(hotSpot(ports, 1))), ...WIDE },
    { name: 'hot spot', boards: [8, 32].map(hot), ...WIDE },
    { name: 'perm-sum', boards: [8, 32].map((ports) => workload(ports, 10, 'perm-sum')), ...WIDE },
    ...[1, 10, 100].map((frames) => ({
      name: `sparse-skewed, new every ${frames}`,
      boards: [8, 32, 100].map((ports) => workload(ports, frames)),
      ...WIDE,
    })),
  ];
  const fabrics = [
    on('per-port', { 'board.circuit.switching': 'per-port' }),
    on('per-input', { 'board.circuit.switching': 'per-input' }),
    on('4 planes', { 'board.circuit.planes': 4, 'board.speedup': '1/4' }),
    on('hybrid', { 'board.circuit.packetRate': '10Gbps' }),
    ...['benes', 'banyan', 'fat-tree'].map((kind) => on(kind, { 'board.fabric': { kind, steps: 64 } })),
  ];
  if (!existsSync(DATA)) {
    console.log(`No public data at ${DATA}: set HEDDLE_DATA to include it.\n`);
    return [...generated, ...fabrics];
  }
  const real = (name: string, file: string, ...paces: number[]): Group => ({
    name,
    boards: paces.map((frames) => replay(file, frames)),
    ...WIDE,
  });
  return [
    ...generated,
    real('Abilene', `${DATA}/abilene-text/AbileneTM2-first288.txt`, 1, 10),
    real('GEANT', `${DATA}/hist/geant-train5.hist`, 1, 10),
    real('Meta', `${DATA}/hist/meta-pod-b-train1-first500.hist`, 1, 10),
    real('MoE', `${DATA}/moe/num_global_tokens_per_expert.txt`, 1),
    real('coflow', write(coflowMinutes()), 3),
    ...fabrics,
  ];
}

/** The first racks' traffic in each minute of the hour. */
function coflowMinutes(): Float64Array[] {
  const file = readTrafficFile(`${DATA}/coflow/FB2010-1Hr-150-0.txt`, { window: 60e9 });
  return range(file.records).map((record) => {
    const all = file.matrix(record);
    return new Float64Array(COFLOW_PORTS ** 2).map(
      (_, pair) => all[Math.floor(pair / COFLOW_PORTS) * file.ports + (pair % COFLOW_PORTS)],
    );
  });
}

export function runCase(changes: Changes): Outcome[] {
  return POLICIES.map((policy) => {
    const config = boardWith('optical-32', { ...changes, 'control.circuit.policy': policy });
    const simulation = new Simulation(config);
    simulation.run(FRAMES);
    const { stats } = simulation.result();
    return {
      loss: Number(stats.lossPercent),
      delay: Number(stats.meanDelayFrames),
      carried: (1e9 * Number(stats.deliveredGbps)) / (Number(stats.ports) * (config.board?.lineRate ?? 0)),
      violations: Number(stats.violations),
    };
  });
}

async function curvesOf({ boards, setups, loads }: Group, seed: number): Promise<Curve[]> {
  const cases = boards.flatMap((board) =>
    setups.flatMap((percent) =>
      loads.map((load) => ({
        ...board,
        'board.circuit.reconfig': `${(FRAME_US * percent) / 100}us`,
        'emulator.bankSize': '1MiB',
        'emulator.seed': seed,
        'emulator.traffic': { ...(board['emulator.traffic'] as object), load },
      })),
    ),
  );
  const outcomes = await sweep(import.meta.url, runCase, cases);
  for (const [index, each] of outcomes.entries())
    if (!isWithinBounds(each))
      console.error(`MISSED: ${JSON.stringify(cases[index])} ${JSON.stringify(each)}`);
  return range(cases.length / loads.length).map((curve) =>
    outcomes.slice(curve * loads.length, (curve + 1) * loads.length),
  );
}

/** Against the best of the simple loops. There is a delay ratio only where one of them loses nothing. */
function compare([own, ...rivals]: Outcome[]): { extraLoss: number; delayRatio: number | undefined } {
  const lossless = rivals.filter(({ loss }) => loss === 0).map(({ delay }) => delay);
  return {
    extraLoss: own.loss - Math.min(...rivals.map(({ loss }) => loss)),
    delayRatio: lossless.length > 0 ? own.delay / Math.min(...lossless) : undefined,
  };
}

function isWithinBounds(outcomes: Outcome[]): boolean {
  const { extraLoss, delayRatio } = compare(outcomes);
  if (outcomes.some(({ violations }) => violations > 0)) return false;
  return delayRatio === undefined ? extraLoss <= 1 : extraLoss <= 0.3 && delayRatio <= 1.05;
}

/** The most by which a higher load carries less than a lower one, in points of the line rate. */
function largestFall(curve: Curve): number {
  const carried = curve.map(([own]) => 100 * own.carried);
  return Math.max(...carried.map((share, index) => Math.max(...carried.slice(0, index + 1)) - share));
}

export function benchPolicies(seed: number): Promise<void> {
  heading(`The policies, over ${FRAMES} frames with no speedup`);
  return withTrafficFiles(async (write) => {
    const all = groups(write);
    const order = POLICIES.join(', ');
    const row = startTable(
      'traffic or fabric',
      'cases',
      `mean loss, %: ${order}`,
      'mean delay, frames',
      'worst extra loss, points',
      'worst delay ÷ best',
      'largest fall, points',
      'target',
    );
    const show = (name: string, curves: Curve[]): void => {
      const cases = curves.flat();
      const byPolicy = (key: 'loss' | 'delay'): string =>
        POLICIES.map((_, policy) => mean(cases.map((each) => each[policy][key])).toFixed(2)).join(', ');
      const compared = cases.map(compare);
      const ratios = compared.flatMap(({ delayRatio }) => delayRatio ?? []);
      const fall = Math.max(...curves.map(largestFall));
      row(
        name,
        cases.length,
        byPolicy('loss'),
        byPolicy('delay'),
        Math.max(...compared.map(({ extraLoss }) => extraLoss)).toFixed(2),
        ratios.length > 0 ? Math.max(...ratios).toFixed(3) : 'all lose',
        fall.toFixed(2),
        verdict(cases.every(isWithinBounds) && fall <= 1),
      );
    };
    const everything = [];
    for (const group of all) {
      const curves = await curvesOf(group, seed);
      show(group.name, curves);
      everything.push(...curves);
    }
    show('all', everything);
  });
}

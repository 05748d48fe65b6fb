import { InvalidArgumentError, Option, type Command } from 'commander';
import { emulatedBoard, emulatorOptions, withTraffic } from '../app/emulation.js';
import { Simulation } from '../app/simulation.js';
import { geometryOf } from '../config/geometry.js';
import type { Config } from '../config/schema.js';
import { positiveNumber, type JsonOption } from '../contract/flags.js';
import type { SweepOptions } from '../contract/question.js';
import type { PortFigures } from '../contract/traffic-figures.js';
import type { Stats } from '../controller/controller.js';
import { POLICY_NAMES, type PolicyName } from '../families/circuit/part.js';
import { loadToDrive } from '../families/index.js';
import { drawLinePlots, type Plot, type Series } from '../kernels/drawing/line-plot.js';
import { InputError } from '../kernels/errors.js';
import { table } from '../kernels/text.js';
import { notesOn } from '../traffic/traffic-file.js';
import { print, remark } from './support/output.js';
import { sweep, writeSweep } from './support/sweep.js';

export interface LoadSweepOptions extends SweepOptions, JsonOption {
  readonly frames: number;
  readonly followCells?: boolean;
  readonly planTime?: number;
  readonly load?: number | undefined;
  readonly loads?: number[];
  /** True for all of them. */
  readonly policies?: PolicyName[] | true;
}

const COLUMNS = {
  load: 'load',
  deliveredLoad: 'delivered load',
  deliveredGbps: 'Gb/s',
  lossPercent: 'loss %',
  meanDelayMilliseconds: 'mean delay ms',
  meanDelayFrames: 'in frames',
  longestWaitFrames: 'longest wait',
  backlogFrames: 'backlog frames',
  violations: 'violations',
};
const LOADS_FOR_POLICIES = [0.3, 0.5, 0.7, 0.8, 0.9, 1, 1.2];
const MOST_LOADS = 1000;

export function addLoadSweepOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--loads <loads>', 'sweep these loads: 0.5,0.9 or first:last:step')
        .argParser(loadList)
        .conflicts(['load', 'ownRates']),
    )
    .option(
      '--policies [list]',
      `compare these, or all, over the loads: ${POLICY_NAMES.join(',')}`,
      policyList,
    );
}

export function createSimulation(config: Config, { followCells, planTime }: LoadSweepOptions): Simulation {
  return new Simulation(config, {
    followCells,
    planUs: planTime === undefined ? undefined : () => planTime / 1000,
  });
}

/** One point of a sweep. The loads that it measures are means over all lines. */
export async function simulateLoad([config, load, options]: readonly [
  Config,
  number,
  LoadSweepOptions,
]): Promise<{
  stats: Stats;
  byPort: PortFigures | undefined;
}> {
  await loadToDrive(config.board, config.control);
  const simulation = createSimulation(withTraffic(config, { load }), options);
  simulation.run(options.frames);
  const { stats, byPort } = simulation.result();
  simulation.stop();
  const { ports, lineCells, circuit } = emulatedBoard(config).geometry;
  const inFrames = (counter: string): number => Number(stats[counter]) / (ports * lineCells);
  const frames = options.frames * simulation.speed;
  const loads = {
    load,
    offeredLoad: inFrames('cellsOffered') / frames,
    deliveredLoad: inFrames('cellsDelivered') / frames,
    droppedLoad: inFrames('cellsDropped') / frames,
    backlogFrames: inFrames('cellsQueued'),
  };
  return { stats: { ...loads, ...stats, ...(circuit && { policy: config.control.circuit.policy }) }, byPort };
}

export async function sweepLoads(config: Config, options: LoadSweepOptions): Promise<void> {
  const { control, board, name } = config;
  if (options.policies && !(board && geometryOf(board).circuit))
    throw new InputError('--policies is for a board with a circuit fabric');
  const policies = options.policies === true ? POLICY_NAMES : options.policies;
  const { replay } = emulatorOptions(config);
  const isOwn = replay?.scale === 1 && !options.loads;
  const one = isOwn ? replay.load : options.load;
  const loads = options.loads ?? (one === undefined ? LOADS_FOR_POLICIES : [one]);
  if (replay) notesOn(replay.file).forEach(remark);
  if (replay && !isOwn) remark(`${replay.file.name} is rescaled so that its busiest port peaks at each load`);
  const points = (policies ?? [control.circuit.policy]).flatMap((policy) => {
    const changed = { ...config, control: { ...control, circuit: { ...control.circuit, policy } } };
    return loads.map((load) => [changed, load, options] as const);
  });
  const results = await sweep(import.meta.url, simulateLoad, points, options);
  const rows = results.map(({ stats }) => stats);
  for (const failure of new Set(rows.map((row) => row.plannerFailure))) if (failure) remark(String(failure));
  const title = `${name}: ${options.frames} frames at each load`;
  writeSweep(options, rows, () =>
    drawLinePlots(
      title,
      'load of the busiest port',
      policies ? plotsByPolicy(rows, policies) : plotsOf(rows),
    ),
  );
  const columns = { ...(policies && { policy: 'policy' }), ...COLUMNS };
  print(
    options,
    results.map(({ stats, byPort }) => ({ ...stats, portNames: config.portNames, ...byPort })),
    () =>
      table(
        Object.values(columns),
        rows.map((row) => Object.keys(columns).map((key) => row[key])),
      ),
  );
  if (rows.some(({ violations }) => violations !== 0)) process.exitCode = 1;
}

function seriesOf(name: string, rows: readonly Stats[], key: string): Series {
  return { name, points: rows.map((row) => [Number(row.load), Number(row[key])]) };
}

function plotsOf(rows: readonly Stats[]): Plot[] {
  return [
    {
      yLabel: 'Gb/s',
      series: ['offered', 'delivered', 'dropped'].map((name) => seriesOf(name, rows, `${name}Gbps`)),
    },
    {
      yLabel: 'loss, %',
      series: [
        seriesOf('all ports', rows, 'lossPercent'),
        seriesOf('the worst port', rows, 'worstPortLossPercent'),
      ],
    },
    { yLabel: 'ms', series: [seriesOf('mean delay', rows, 'meanDelayMilliseconds')] },
    { yLabel: 'frames at the line rate', series: [seriesOf('backlog at the end', rows, 'backlogFrames')] },
  ];
}

function plotsByPolicy(rows: readonly Stats[], policies: readonly string[]): Plot[] {
  const byPolicy = (key: string): Series[] =>
    policies.map((name) =>
      seriesOf(
        name,
        rows.filter(({ policy }) => policy === name),
        key,
      ),
    );
  return [
    { yLabel: 'loss, %', series: byPolicy('lossPercent') },
    { yLabel: 'mean delay, ms', series: byPolicy('meanDelayMilliseconds') },
  ];
}

function policyList(text: string): PolicyName[] {
  return [...new Set(text.split(','))].map((name) => {
    const policy = POLICY_NAMES.find((each) => each === name);
    if (policy) return policy;
    throw new InvalidArgumentError(`Expected some of ${POLICY_NAMES.join(',')}.`);
  });
}

function loadList(text: string): number[] {
  const numbers = text.split(/[:,]/).map(positiveNumber(16));
  const [first, last, step] = numbers;
  const isRange = text.includes(':');
  const count = isRange ? Math.floor((last - first) / step + 1e-9) + 1 : numbers.length;
  if (!(count >= 1 && count <= MOST_LOADS) || (isRange && !/^[^:,]+:[^:,]+:[^:,]+$/.test(text)))
    throw new InvalidArgumentError(`Expected up to ${MOST_LOADS} loads, such as 0.5,0.9 or 0.1:1:0.1.`);
  if (!isRange) return numbers.sort((a, b) => a - b);
  return Array.from({ length: count }, (_, index) => Number((first + index * step).toPrecision(12)));
}

import { runInNewContext } from 'node:vm';
import { Option, type Command } from 'commander';
import { JSON_FLAG, nanoseconds, seed, type JsonOption } from '../contract/flags.js';
import type { Schedule } from '../contract/schedule.js';
import { openPlanner } from '../controller/user-planner.js';
import { drawSchedule } from '../families/circuit/drawing.js';
import { isPlannerPath } from '../families/circuit/part.js';
import { algorithmsFor } from '../families/circuit/planners/algorithms.js';
import {
  createPlanner,
  createUserPlanner,
  toSetup,
  type PlannerOptions,
} from '../families/circuit/planners/planner.js';
import { checkSchedule } from '../families/circuit/planners/verify.js';
import { loadParts, partsIn } from '../families/index.js';
import { FABRIC_KINDS, type FabricKind } from '../families/multistage/router.js';
import { InputError, UnmetError } from '../kernels/errors.js';
import { timeText } from '../kernels/spelling.js';
import { cellText, listing } from '../kernels/text.js';
import { requireFile } from '../traffic/text-file.js';
import { addDemandOptions, readDemand, type Demand, type DemandOptions } from './support/demand.js';
import { print, remark, writeOutput } from './support/output.js';
import { Progress, working } from './support/progress.js';
import {
  comparisonText,
  figuresOf,
  scheduleText,
  tableEntries,
  type Comparison,
} from './support/schedule-text.js';

interface PlanOptions extends DemandOptions, JsonOption {
  readonly plannerTimeout?: number;
  readonly compare?: boolean;
  readonly svg?: string;
  readonly fabric?: FabricKind;
}

const DEFAULT_TIMEOUT_NS = 10e9;
const MOST_ENTRIES_COMPARED_QUICKLY = 8000;

export function define(command: Command): void {
  addDemandOptions(command)
    .argument('<file>', 'a traffic file')
    .option(
      '--algorithm <id>',
      'from "heddle list", a split and a planner such as less+bff, or the path of your own (default: auto)',
    )
    .option(
      '--planner-timeout <time>',
      'how long your own planner may take (default: 10s); with --compare, any that takes longer is left out',
      nanoseconds,
    )
    .option('--seed <number>', 'for less', seed)
    .option('--compare', 'run every planner that suits the fabric, and your own if one is named, best first')
    .addOption(
      new Option('--fabric <kind>', 'route each matching through this fabric')
        .choices(FABRIC_KINDS)
        .conflicts('compare'),
    )
    .option('--svg <file>', 'draw the schedule; with --compare, the best; with --fabric, its settings')
    .option(...JSON_FLAG)
    .action(async (path: string, options: PlanOptions) => {
      if (options.compare && options.algorithm && !isPlannerPath(options.algorithm))
        throw new InputError('--compare runs every algorithm; leave out --algorithm');
      await plan(await readDemand(path, options), options);
    });
}

async function plan(demand: Demand, options: PlanOptions): Promise<void> {
  const { cells, timing, portNames, config } = demand;
  const configured = config?.control.circuit.algorithm;
  const own =
    options.algorithm ?? (options.compare && !isPlannerPath(configured ?? '') ? undefined : configured);
  const rules = { ...demand.rules, algorithm: own };
  const compared = options.compare ? compare(cells, rules) : undefined;
  const schedule =
    compared?.best ??
    (await working(`planning with ${own ?? 'auto'}`, () => planChecked(cells, rules).schedule));
  const described = {
    ...schedule,
    portNames,
    ...(timing && {
      slotNanoseconds: timing.slotNs,
      cellBytes: timing.cellBytes,
      reconfigSlots: rules.reconfigSlots,
      frameSlots: rules.frameSlots,
      ...figuresOf(schedule, timing),
    }),
  };
  if (options.fabric) {
    await printRouted(described, demand, options.fabric, options);
    return;
  }
  if (options.svg !== undefined) {
    const labels = { portNames, slotNanoseconds: timing?.slotNs, cellBytes: timing?.cellBytes };
    writeOutput(options.svg, drawSchedule(schedule, cells, { ...rules, ...labels }));
  }
  if (compared) {
    const rows = compared.rows.map((row) => ({ ...row, ...(timing && figuresOf(row, timing)) }));
    print(options, rows, () => comparisonText(rows, timing));
  } else {
    print(options, described, () => scheduleText(schedule, demand));
  }
}

/** `routed` has, for each plane and each of its matchings, the rounds that carry it. */
async function printRouted(
  schedule: Schedule,
  demand: Demand,
  kind: FabricKind,
  options: PlanOptions,
): Promise<void> {
  await loadParts(partsIn({ fabric: kind }));
  const [{ createFabric }, { spansOf }, { drawFabric }] = await Promise.all([
    import('../families/multistage/library.js'),
    import('../families/multistage/timetable.js'),
    import('../families/multistage/drawing.js'),
  ]);
  const { ports, planes } = schedule;
  const fabric = createFabric({ kind, ports });
  if (fabric.capability !== 'strict' && planes.some((plane) => 'circuits' in plane))
    throw new InputError(`a ${kind} fabric would move live circuits; use crossbar, clos-strict or cantor`);
  const routed = planes.map((plane) => spansOf(plane, ports).map(({ outputs }) => fabric.route(outputs)));
  const rounds = routed.flat(2);
  if (options.svg !== undefined)
    writeOutput(options.svg, drawFabric(fabric.options, rounds, demand.portNames));
  const summary = listing({
    fabric: kind,
    ...fabric.size,
    matchings: routed.flat().length,
    rounds: rounds.length,
  });
  print(
    options,
    { ...schedule, fabric: fabric.options, routed },
    () => `${scheduleText(schedule, demand)}\n\n${summary}`,
  );
}

function planChecked(
  cells: Float64Array,
  options: PlannerOptions & Pick<PlanOptions, 'plannerTimeout'>,
): { schedule: Schedule; milliseconds: number } {
  const { algorithm = 'auto', plannerTimeout = DEFAULT_TIMEOUT_NS } = options;
  const planner = isPlannerPath(algorithm)
    ? createUserPlanner(openPlanner, requireFile(algorithm), options, plannerTimeout / 1e6)
    : createPlanner(options);
  const startMs = performance.now();
  const schedule = planner.plan(cells);
  const milliseconds = performance.now() - startMs;
  const violation = checkSchedule(cells, schedule, options).at(0);
  if (violation !== undefined)
    throw new UnmetError(`the ${schedule.algorithm} schedule failed its check: ${violation}`);
  return { schedule, milliseconds };
}

function compare(
  cells: Float64Array,
  options: PlannerOptions & Pick<PlanOptions, 'plannerTimeout'>,
): { rows: Comparison[]; best: Schedule } {
  const algorithms = algorithmsFor(toSetup(options)).concat(options.algorithm ?? []);
  const order = (a: Comparison | Schedule, b: Comparison | Schedule): number =>
    a.unserved - b.unserved || a.makespan - b.makespan;
  const rows: Comparison[] = [];
  const failures: string[] = [];
  let best: Schedule | undefined;
  const { plannerTimeout } = options;
  const entries = cells.reduce((count, value) => count + Math.sign(value), 0);
  if (entries > MOST_ENTRIES_COMPARED_QUICKLY && plannerTimeout === undefined)
    remark(
      `on ${cellText(entries)} pairs, some planners take many minutes; --planner-timeout 10s leaves those out`,
    );
  const progress = new Progress(algorithms.length, 'planners');
  try {
    for (const [index, algorithm] of algorithms.entries()) {
      progress.show(index, algorithm);
      try {
        const limit = isPlannerPath(algorithm) ? undefined : plannerTimeout;
        const planned = within(limit, () => planChecked(cells, { ...options, algorithm }));
        if (!planned) {
          failures.push(`${algorithm} is left out, since it takes over ${timeText(limit ?? 0)}`);
          continue;
        }
        const { schedule, milliseconds } = planned;
        const { makespan, lowerBound, served, unserved } = schedule;
        rows.push({
          algorithm,
          makespan,
          lowerBound,
          served,
          unserved,
          tableEntries: tableEntries(schedule),
          milliseconds,
        });
        if (!best || order(schedule, best) < 0) best = schedule;
      } catch (error) {
        if (!(error instanceof UnmetError)) throw error;
        failures.push(`${algorithm}: ${error.message}`);
        process.exitCode = 1;
      }
    }
  } finally {
    progress.end();
    failures.forEach(remark);
  }
  if (!best) throw new UnmetError('no planner gave a schedule');
  return { rows: rows.sort(order), best };
}

/** Gives undefined if the work had to be interrupted. */
function within<Result>(nanoseconds: number | undefined, work: () => Result): Result | undefined {
  if (nanoseconds === undefined) return work();
  try {
    return runInNewContext(
      'work()',
      { work },
      { timeout: Math.min(2 ** 31, Math.ceil(nanoseconds / 1e6)) },
    ) as Result;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return undefined;
    throw error;
  }
}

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
import { depthOf } from '../families/circuit/timeline.js';
import { loadParts, partsIn } from '../families/index.js';
import { FABRIC_KINDS, type FabricKind } from '../families/multistage/router.js';
import { InputError, UnmetError } from '../kernels/errors.js';
import { listing, printable, table } from '../kernels/text.js';
import { requireFile } from '../traffic/text-file.js';
import { addDemandOptions, readDemand, type DemandOptions } from './support/demand.js';
import { print, writeOutput } from './support/output.js';

interface PlanOptions extends DemandOptions, JsonOption {
  readonly plannerTimeout?: number;
  readonly compare?: boolean;
  readonly svg?: string;
  readonly fabric?: FabricKind;
}

/** Beyond this many entries the text shows the summary alone. */
const MOST_ENTRIES_SHOWN = 1200;
const DEFAULT_TIMEOUT_NS = 10e9;

export function define(command: Command): void {
  addDemandOptions(command)
    .argument('<file>', 'a traffic file, in cells')
    .option(
      '--algorithm <id>',
      'from "heddle list", a split and a planner such as less+bff, or the path of your own (default: auto)',
    )
    .option('--planner-timeout <time>', 'how long your own planner may take (default: 10s)', nanoseconds)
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
      const { ports, cells } = readDemand(path, options);
      const comparison = options.compare ? compare(cells, { ...options, ports }) : undefined;
      const algorithm = comparison?.[0].algorithm ?? options.algorithm;
      const { schedule } = planChecked(cells, { ...options, ports, algorithm });
      if (options.fabric) {
        await printRouted(schedule, options.fabric, options);
        return;
      }
      if (options.svg !== undefined) writeOutput(options.svg, drawSchedule(schedule, cells, options));
      if (comparison) print(options, comparison, () => comparisonText(comparison));
      else print(options, schedule, () => scheduleText(schedule));
    });
}

/** `routed` has, for each plane and each of its matchings, the rounds that carry it. */
async function printRouted(schedule: Schedule, kind: FabricKind, options: PlanOptions): Promise<void> {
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
  if (options.svg !== undefined) writeOutput(options.svg, drawFabric(fabric.options, rounds));
  const summary = listing({
    fabric: kind,
    ...fabric.size,
    matchings: routed.flat().length,
    rounds: rounds.length,
  });
  print(
    options,
    { ...schedule, fabric: fabric.options, routed },
    () => `${scheduleText(schedule)}\n\n${summary}`,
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

interface Comparison extends Pick<Schedule, 'algorithm' | 'makespan' | 'lowerBound' | 'served' | 'unserved'> {
  readonly tableEntries: number;
  /** Of the first, cold call. */
  readonly milliseconds: number;
}

function compare(
  cells: Float64Array,
  options: PlannerOptions & Pick<PlanOptions, 'plannerTimeout'>,
): Comparison[] {
  const rows = algorithmsFor(toSetup(options))
    .concat(options.algorithm ?? [])
    .flatMap((algorithm) => {
      try {
        const { schedule, milliseconds } = planChecked(cells, { ...options, algorithm });
        const { makespan, lowerBound, served, unserved } = schedule;
        return {
          algorithm,
          makespan,
          lowerBound,
          served,
          unserved,
          tableEntries: tableEntries(schedule),
          milliseconds,
        };
      } catch (error) {
        if (!(error instanceof UnmetError)) throw error;
        console.error(printable(`heddle: ${algorithm}: ${error.message}`));
        process.exitCode = 1;
        return [];
      }
    });
  return rows.sort((a, b) => a.unserved - b.unserved || a.makespan - b.makespan);
}

function tableEntries({ planes, ports }: Schedule): number {
  return Math.max(...planes.map((plane) => depthOf(plane, ports)));
}

function overBound({ makespan, lowerBound }: Pick<Schedule, 'makespan' | 'lowerBound'>): string {
  return lowerBound === 0 ? '-' : (makespan / lowerBound).toFixed(3);
}

function servedShare({ served, unserved }: Pick<Schedule, 'served' | 'unserved'>): string {
  return `${(unserved === 0 ? 100 : Math.floor((10_000 * served) / (served + unserved)) / 100).toFixed(2)}%`;
}

function comparisonText(rows: readonly Comparison[]): string {
  return table(
    ['algorithm', 'makespan', 'over bound', 'served', 'table entries', 'cold ms'],
    rows.map((row) => [
      row.algorithm,
      row.makespan,
      overBound(row),
      servedShare(row),
      row.tableEntries,
      row.milliseconds.toFixed(1),
    ]),
  );
}

function scheduleText(schedule: Schedule): string {
  const { algorithm, ports, makespan, lowerBound, served, unserved, planes, packetGrants } = schedule;
  const summary = listing({
    algorithm,
    ports,
    makespan,
    lowerBound,
    overBound: overBound(schedule),
    served,
    unserved,
    ...(packetGrants && { byPacketSwitch: packetGrants.reduce((total, { cells }) => total + cells, 0) }),
    tableEntries: tableEntries(schedule),
  });
  if (tableEntries(schedule) * ports * planes.length > MOST_ENTRIES_SHOWN) {
    return `${summary}\n\nPass --json or --svg for the schedule itself.`;
  }
  const tables = planes.map((plane, index) => {
    const body =
      'circuits' in plane
        ? table(
            ['input', 'output', 'start', 'slots'],
            plane.circuits.map((each) => [each.input, each.output, each.start, each.slots]),
          )
        : table(
            ['slots', ...Array.from({ length: ports }, (_, input) => `in${input}`)],
            plane.configurations.map(({ slots, outputs }) => [
              slots,
              ...outputs.map((output) => (output < 0 ? null : output)),
            ]),
          );
    return planes.length > 1 ? `plane ${index}\n${body}` : body;
  });
  return [summary, ...tables].join('\n\n');
}

import { Option, type Command } from 'commander';
import { drawFabric } from '../families/multistage/drawing.js';
import { drawSchedule } from '../families/circuit/drawing.js';
import { InputError, UnmetError } from '../kernels/errors.js';
import { algorithmsFor } from '../families/circuit/planners/algorithms.js';
import { createPlanner, toSetup, type PlannerOptions } from '../families/circuit/planners/planner.js';
import type { Schedule } from '../contract/schedule.js';
import { depthOf } from '../families/circuit/timeline.js';
import { checkSchedule } from '../families/circuit/planners/verify.js';
import { createFabric } from '../families/multistage/library.js';
import { FABRIC_KINDS, type FabricKind } from '../families/multistage/router.js';
import { spansOf } from '../families/multistage/timetable.js';
import { addDemandOptions, readDemand, type DemandOptions } from './support/demand.js';
import { seed } from './support/options.js';
import { JSON_FLAG, listing, print, table, writeOutput, type JsonOption } from './support/output.js';

interface PlanOptions extends DemandOptions, JsonOption {
  readonly compare?: boolean;
  readonly svg?: string;
  readonly fabric?: FabricKind;
}

/** Beyond this many entries the text shows the summary alone. */
const MOST_ENTRIES_SHOWN = 1200;

export function addPlan(program: Command): void {
  addDemandOptions(program.command('plan'))
    .description('compute and check one schedule')
    .argument('<file>', 'a traffic file, in cells')
    .option(
      '--algorithm <id>',
      'from "heddle list", or a split and a planner such as less+bff (default: auto)',
    )
    .option('--seed <number>', 'for less', seed)
    .option('--compare', 'run every planner that suits the fabric, best first')
    .addOption(
      new Option('--fabric <kind>', 'route each matching through this fabric')
        .choices(FABRIC_KINDS)
        .conflicts('compare'),
    )
    .option('--svg <file>', 'draw the schedule; with --compare, the best; with --fabric, its settings')
    .option(...JSON_FLAG)
    .action((path: string, options: PlanOptions) => {
      if (options.compare && options.algorithm)
        throw new InputError('--compare runs every algorithm; leave out --algorithm');
      const { ports, cells } = readDemand(path, options);
      const comparison = options.compare ? compare(cells, { ...options, ports }) : undefined;
      const algorithm = comparison?.[0].algorithm ?? options.algorithm;
      const { schedule } = planChecked(cells, { ...options, ports, algorithm });
      if (options.fabric) {
        printRouted(schedule, options.fabric, options);
        return;
      }
      if (options.svg !== undefined) writeOutput(options.svg, drawSchedule(schedule, cells, options));
      if (comparison) print(options, comparison, () => comparisonText(comparison));
      else print(options, schedule, () => scheduleText(schedule));
    });
}

/** `routed` has, for each plane and each of its matchings, the rounds that carry it. */
function printRouted(schedule: Schedule, kind: FabricKind, options: PlanOptions): void {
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
  options: PlannerOptions,
): { schedule: Schedule; milliseconds: number } {
  const planner = createPlanner(options);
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

function compare(cells: Float64Array, options: PlannerOptions): Comparison[] {
  const rows = algorithmsFor(toSetup(options)).flatMap((algorithm) => {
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
      console.error(`heddle: ${algorithm}: ${error.message}`);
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

import type { Command } from 'commander';
import { JSON_FLAG, type JsonOption } from '../contract/flags.js';
import type { Schedule } from '../contract/schedule.js';
import { isTrace, type TraceVerdict } from '../contract/trace.js';
import { checkSchedule } from '../families/circuit/planners/verify.js';
import { parseSchedule } from '../families/circuit/problems.js';
import { loadSystems } from '../families/index.js';
import { InputError } from '../kernels/errors.js';
import { printable } from '../kernels/text.js';
import { withDataFile } from './support/data-file.js';
import { addDemandOptions, readDemand, type DemandOptions } from './support/demand.js';
import { print } from './support/output.js';
import { working } from './support/progress.js';

type VerifyOptions = DemandOptions & JsonOption & { demand?: string };

export function define(command: Command): void {
  addDemandOptions(command)
    .argument('<file>', 'a trace, or a schedule as "heddle plan --json" prints it')
    .option('--demand <file>', 'the traffic file that a schedule is for')
    .option(...JSON_FLAG)
    .action(async (path: string, options: VerifyOptions) => {
      const read = await working(`checking ${path}`, () =>
        withDataFile(path, async (data) =>
          isTrace(data) ? (await loadSystems(data.system)).verify(data) : parseSchedule(data),
        ),
      );
      const verdict: Pick<TraceVerdict, 'ok' | 'violations'> & { slots?: number } =
        'ok' in read ? read : await verifySchedule(read, options);
      const sound =
        verdict.slots === undefined ? 'The schedule is sound.' : `All ${verdict.slots} slots are right.`;
      print(options, verdict, () => (verdict.ok ? sound : verdict.violations.map(printable).join('\n')));
      if (!verdict.ok) process.exitCode = 1;
    });
}

async function verifySchedule(
  schedule: Schedule,
  options: VerifyOptions,
): Promise<Pick<TraceVerdict, 'ok' | 'violations'>> {
  if (options.demand === undefined)
    throw new InputError('a schedule needs --demand, and the switch as "heddle plan" was given it');
  const { cells, rules } = await readDemand(options.demand, options);
  const violations = checkSchedule(cells, schedule, rules);
  return { ok: violations.length === 0, violations };
}

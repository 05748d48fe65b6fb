import type { Command } from 'commander';
import { parseSchedule } from '../systems/circuit/problems.js';
import { checkSchedule } from '../systems/circuit/verify.js';
import { withDataFile } from './support/data-file.js';
import { addDemandOptions, readDemand, type DemandOptions } from './support/demand.js';
import { JSON_FLAG, print, type JsonOption } from './support/output.js';

export function addVerify(program: Command): void {
  const verify = program.command('verify').description('check a saved result');
  addDemandOptions(verify.command('schedule', { isDefault: true }))
    .description('check a schedule against its demand and fabric')
    .argument('<schedule>', 'as "heddle plan --json" prints it')
    .requiredOption('--demand <file>', 'the traffic file that it is for')
    .option(...JSON_FLAG)
    .action((path: string, options: DemandOptions & JsonOption & { demand: string }) => {
      const schedule = withDataFile(path, parseSchedule);
      const { ports, cells } = readDemand(options.demand, options);
      const violations = checkSchedule(cells, schedule, { ...options, ports });
      const ok = violations.length === 0;
      print(options, { ok, violations }, () => (ok ? 'The schedule is sound.' : violations.join('\n')));
      if (!ok) process.exitCode = 1;
    });
}

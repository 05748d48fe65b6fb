import type { Command } from 'commander';
import { JSON_FLAG, type JsonOption } from '../contract/flags.js';
import { listing, printable } from '../kernels/text.js';
import { readTrafficFile } from '../traffic/read.js';
import { summariesOf, summaryOf } from '../traffic/records.js';
import type { ReadOptions } from '../traffic/traffic-file.js';
import { print } from './support/output.js';
import { Progress } from './support/progress.js';
import { addReadOptions } from './support/read-options.js';

const MOST_NAMES_SHOWN = 12;

export function define(command: Command): void {
  addReadOptions(command)
    .argument('<file>', 'a traffic file')
    .option(...JSON_FLAG)
    .action((path: string, options: ReadOptions & JsonOption) => {
      const file = readTrafficFile(path, options);
      const { format, ports, records, unit, intervalSeconds, names, notes } = file;
      const first = summaryOf(ports, file.matrix(0));
      const progress = new Progress(records, 'records');
      let [total, done] = [0, 0];
      for (const summary of summariesOf(file)) {
        total += summary.total;
        progress.show(++done);
      }
      progress.end();
      const whole = {
        format,
        ports,
        records,
        total,
        ...(unit && { unit }),
        ...(intervalSeconds && { intervalSeconds }),
      };
      const shown = names
        ?.slice(0, MOST_NAMES_SHOWN)
        .concat(names.length > MOST_NAMES_SHOWN ? '…' : [])
        .join(', ');
      print(options, { ...whole, first, names, notes }, () =>
        [
          listing({ ...whole, ...(shown && { names: shown }) }),
          `first matrix\n${listing({ ...first })}`,
          ...(notes ?? []).map((note) => printable(`Note: ${note}.`)),
        ].join('\n\n'),
      );
    });
}

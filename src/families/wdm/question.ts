import type { Command } from 'commander';
import { parseDocument } from 'yaml';
import { JSON_FLAG, type JsonOption } from '../../contract/flags.js';
import type { Terminal } from '../../contract/question.js';
import { InputError, quote } from '../../kernels/errors.js';
import { table } from '../../kernels/text.js';
import { sizeWdm, type WdmQuestion } from './sizing.js';

export function addQuestion(parent: Command, terminal: Terminal): void {
  parent
    .command('wdm')
    .alias('wdm-sizing')
    .description('delay lines, conversion, crosspoints, pipeline depth and energy of optical switches')
    .argument('<question>', 'lines, distance, crosspoints, depth, classes, clock or energy')
    .argument('[settings...]', 'such as fibres=8 wavelengths=8 load=0.8 loss=0.001')
    .option(...JSON_FLAG)
    .action(async (question: string, settings: string[], options: JsonOption) => {
      const asked = { ...Object.fromEntries(settings.map(entryOf)), question } as WdmQuestion;
      const rows = await terminal.working(`sizing ${question}`, () => sizeWdm(asked));
      const cells = rows.map((row) => Object.values(row).map(shown));
      terminal.print(options, rows, () => table(Object.keys(rows[0]), cells));
      if (rows.every((row) => row.least === null || row.carriesLoad === false)) terminal.fail();
    });
}

function entryOf(setting: string): [string, unknown] {
  const at = setting.indexOf('=');
  const value = parseDocument(setting.slice(at + 1));
  if (at < 1 || value.errors.length > 0)
    throw new InputError(`expected a setting such as fibres=8, found ${quote(setting)}`);
  return [setting.slice(0, at), value.toJS()];
}

function shown(value: number | string | boolean | null): string {
  if (typeof value === 'number' && !Number.isInteger(value)) return value.toPrecision(4);
  return String(value ?? 'none');
}

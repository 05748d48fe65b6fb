import type { Command } from 'commander';
import { checkup, type Finding } from '../app/checkup/index.js';
import { loadConfig } from '../config/load.js';
import { JSON_FLAG, type JsonOption } from '../contract/flags.js';
import { InputError } from '../kernels/errors.js';
import { printable } from '../kernels/text.js';
import { parseLinkAddress } from '../link/address.js';
import { print } from './support/output.js';

interface DoctorOptions extends JsonOption {
  readonly config: string;
  readonly link?: string;
}

export function define(command: Command): void {
  command
    .option('--config <file>', 'the configuration', 'heddle.yaml')
    .option('--link <url>', "in place of the configuration's link")
    .option(...JSON_FLAG)
    .action(async (options: DoctorOptions) => {
      const findings = await examine(options);
      const failed = findings.find(({ result }) => result === 'failed');
      print(options, { ok: !failed, findings }, () => findings.flatMap(linesOf).map(printable).join('\n'));
      if (failed) process.exitCode = failed.check === 'configuration' ? 2 : 1;
    });
}

async function examine({ config: path, link }: DoctorOptions): Promise<Finding[]> {
  const check = 'configuration';
  let config;
  try {
    config = await loadConfig(path);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [
      { check, result: 'failed', detail: error.message, advice: 'correct it, or start from "heddle init"' },
    ];
  }
  if (link !== undefined) config.link = parseLinkAddress(link);
  return [{ check, result: 'ok', detail: `${path} is valid` }, ...(await checkup(path, config))];
}

function linesOf({ check, result, detail, advice }: Finding): string[] {
  const lines = [...detail.split('\n'), ...(advice === undefined ? [] : [`-> ${advice}`])];
  return lines.map((line, index) => (index === 0 ? result.padEnd(9) + check : '').padEnd(24) + line);
}

import type { Command } from 'commander';
import type { Finding } from '../app/checkup.js';
import { loadConfig } from '../config/load.js';
import { InputError } from '../kernels/errors.js';
import { parseLinkAddress } from '../link/address.js';
import { loginFor } from './support/broker-options.js';
import { JSON_FLAG, print, printable, type JsonOption } from './support/output.js';

interface DoctorOptions extends JsonOption {
  readonly config: string;
  readonly link?: string;
}

export function addDoctor(program: Command): void {
  program
    .command('doctor')
    .description('check the configuration, the port, the board and the broker, and say what to do')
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
    config = loadConfig(path);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [
      { check, result: 'failed', detail: error.message, advice: 'correct it, or start from "heddle init"' },
    ];
  }
  if (link !== undefined) config.link = parseLinkAddress(link);
  // Loaded late, so that other commands do not wait for serialport and MQTT.
  const { checkup } = await import('../app/checkup.js');
  return [
    { check, result: 'ok', detail: `${path} is valid` },
    ...(await checkup(path, config, loginFor({}, config))),
  ];
}

function linesOf({ check, result, detail, advice }: Finding): string[] {
  const lines = [...detail.split('\n'), ...(advice === undefined ? [] : [`-> ${advice}`])];
  return lines.map((line, index) => (index === 0 ? result.padEnd(9) + check : '').padEnd(24) + line);
}

import type { Command } from 'commander';
import { emulatorOptions, withTraffic, type TrafficChoice } from '../app/emulation.js';
import { loadConfig } from '../config/load.js';
import { JSON_FLAG, type JsonOption } from '../contract/flags.js';
import { serveEmulator } from '../emulator/real-time.js';
import { formatLinkAddress, parseLinkAddress } from '../link/address.js';
import { interrupted } from './support/lifetime.js';
import { print, remark } from './support/output.js';
import { addTrafficOptions } from './support/read-options.js';

interface EmulateOptions extends TrafficChoice, JsonOption {
  readonly config: string;
  readonly link?: string;
}

export function define(command: Command): void {
  addTrafficOptions(command)
    .requiredOption('--config <file>', 'the configuration')
    .option('--link <url>', "in place of the configuration's link")
    .option(...JSON_FLAG)
    .action(async (options: EmulateOptions) => {
      const stopped = interrupted();
      const config = withTraffic(await loadConfig(options.config), options);
      if (options.link !== undefined) config.link = parseLinkAddress(options.link);
      const board = emulatorOptions(config);
      board.replay?.notes.forEach(remark);
      const emulator = await serveEmulator(board, config.link);
      process.on('SIGUSR2', () => {
        emulator.reboot();
      });
      const link = formatLinkAddress(emulator.address);
      print(options, { link }, () => `Emulating ${config.name} on ${link}`);
      await stopped;
      emulator.stop();
    });
}

import type { Command } from 'commander';
import { emulatorOptions, withTraffic, type TrafficChoice } from '../app/from-config.js';
import { loadConfig } from '../config/load.js';
import { formatLinkAddress, parseLinkAddress } from '../link/address.js';
import { interrupted } from './support/lifetime.js';
import { addTrafficOptions } from './support/read-options.js';
import { JSON_FLAG, print, type JsonOption } from './support/output.js';

interface EmulateOptions extends TrafficChoice, JsonOption {
  readonly config: string;
  readonly link?: string;
}

export function addEmulate(program: Command): void {
  addTrafficOptions(program.command('emulate'))
    .description('be the board, on a pty, a TCP port or a window file; SIGUSR2 reboots it')
    .requiredOption('--config <file>', 'the configuration')
    .option('--link <url>', "in place of the configuration's link")
    .option(...JSON_FLAG)
    .action(async (options: EmulateOptions) => {
      const stopped = interrupted();
      const config = withTraffic(loadConfig(options.config), options);
      if (options.link !== undefined) config.link = parseLinkAddress(options.link);
      // Loaded late, because the pty module is native.
      const { serveEmulator } = await import('../emulator/real-time.js');
      const emulator = await serveEmulator(emulatorOptions(config), config.link);
      process.on('SIGUSR2', () => {
        emulator.reboot();
      });
      const link = formatLinkAddress(emulator.address);
      print(options, { link }, () => `Emulating ${config.name} on ${link}`);
      await stopped;
      emulator.stop();
    });
}

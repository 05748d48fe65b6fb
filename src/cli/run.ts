import type { Command } from 'commander';
import { loadConfig } from '../config/load.js';
import { formatLinkAddress, parseLinkAddress } from '../link/address.js';
import { interrupted } from './support/lifetime.js';

export function addRun(program: Command): void {
  program
    .command('run')
    .description('drive a board until stopped')
    .requiredOption('--config <file>', 'the configuration')
    .option('--link <url>', "in place of the configuration's link")
    .action(async (options: { config: string; link?: string }) => {
      const stopped = interrupted();
      const config = loadConfig(options.config);
      if (options.link !== undefined) config.link = parseLinkAddress(options.link);
      // Loaded late, so that other commands do not wait for serialport and MQTT.
      const [{ Daemon }, { createLogger }] = await Promise.all([
        import('../app/daemon.js'),
        import('../telemetry/log.js'),
      ]);
      const log = createLogger(config.log.level);
      const daemon = new Daemon(config, log);
      try {
        await daemon.open();
        daemon.drive(config.link);
        const { brokerUrl: broker, dashboardUrl: dashboard } = daemon.outlets;
        log.info({ link: formatLinkAddress(config.link), broker, dashboard }, 'started');
        const failure = await Promise.race([stopped, daemon.failed]);
        if (failure) throw failure;
        log.info('stopping');
      } finally {
        await daemon.stop();
      }
    });
}

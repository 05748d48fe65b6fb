import type { Command } from 'commander';
import { loadConfig, statePathOf } from '../config/load.js';
import type { Config } from '../config/schema.js';
import { formatLinkAddress, parseLinkAddress } from '../link/address.js';
import { SystemdNotifier } from '../telemetry/systemd.js';
import { CAPTURE_FLAG, startCapture } from './support/capture-option.js';
import { interrupted } from './support/lifetime.js';

export function addRun(program: Command): void {
  program
    .command('run')
    .description('drive a board until stopped; SIGHUP reloads the configuration')
    .requiredOption('--config <file>', 'the configuration')
    .option('--link <url>', "in place of the configuration's link")
    .option(...CAPTURE_FLAG)
    .action(async (options: { config: string; link?: string; capture?: string }) => {
      const stopped = interrupted();
      // Until the daemon listens for it, a reload must not kill the process.
      process.on('SIGHUP', () => undefined);
      const load = (): Config => ({
        ...loadConfig(options.config),
        ...(options.link !== undefined && { link: parseLinkAddress(options.link) }),
      });
      const config = load();
      // Loaded late, so that other commands do not wait for serialport and MQTT.
      const [{ Daemon }, { createLogger }] = await Promise.all([
        import('../app/daemon.js'),
        import('../telemetry/log.js'),
      ]);
      const log = createLogger(config.log.level);
      const capture = startCapture(options.capture, formatLinkAddress(config.link));
      const daemon = new Daemon(
        config,
        { load, statePath: statePathOf(options.config, config) },
        log,
        capture,
      );
      const systemd = new SystemdNotifier(log);
      process.on('SIGHUP', () => void daemon.operations.reloadAndLog());
      try {
        await daemon.open();
        daemon.drive(config.link);
        const { brokerUrl: broker, dashboardUrl: dashboard } = daemon.outlets;
        log.info({ link: formatLinkAddress(config.link), broker, dashboard }, 'started');
        systemd.ready(() => daemon.planningBusyMs);
        const failure = await Promise.race([stopped, daemon.failed]);
        if (failure) throw failure;
        log.info('stopping');
      } finally {
        systemd.stop();
        await daemon.stop();
        await capture?.close();
      }
    });
}

import type { Command } from 'commander';
import { launch } from '../app/launch.js';
import { loadConfig, statePathOf } from '../config/load.js';
import type { Config } from '../config/schema.js';
import { formatLinkAddress, parseLinkAddress } from '../link/address.js';
import { SystemdNotifier } from '../telemetry/systemd.js';
import { CAPTURE_FLAG, startCapture } from './support/capture-option.js';
import { interrupted } from './support/lifetime.js';
import { fitHeapTo } from './support/small-heap.js';

export function define(command: Command): void {
  command
    .requiredOption('--config <file>', 'the configuration')
    .option('--link <url>', "in place of the configuration's link")
    .option(...CAPTURE_FLAG)
    .action(async (options: { config: string; link?: string; capture?: string }) => {
      const stopped = interrupted();
      // Until the daemon listens for it, a reload must not kill the process.
      process.on('SIGHUP', () => undefined);
      const load = async (): Promise<Config> => ({
        ...(await loadConfig(options.config)),
        ...(options.link !== undefined && { link: parseLinkAddress(options.link) }),
      });
      const config = await load();
      fitHeapTo(config.board);
      const { daemon, log, link, failed, stop } = await launch(config, {
        load,
        statePath: statePathOf(options.config, config),
        recorder: startCapture(options.capture, formatLinkAddress(config.link)),
      });
      const systemd = new SystemdNotifier(log);
      process.on('SIGHUP', () => void daemon.operations.reloadAndLog());
      try {
        const { brokerUrl: broker, dashboardUrl: dashboard } = daemon.outlets;
        log.info({ link, broker, dashboard }, 'started');
        systemd.ready(() => daemon.planningBusyMs);
        const failure = await Promise.race([stopped, failed]);
        if (failure) throw failure;
        log.info('stopping');
      } finally {
        systemd.stop();
        await stop();
      }
    });
}

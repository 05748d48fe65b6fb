import type { Command } from 'commander';
import { Outlets } from '../app/outlets.js';
import { loadConfig } from '../config/load.js';
import { configSchema } from '../config/schema.js';
import { JSON_FLAG, port, type JsonOption } from '../contract/flags.js';
import { InputError } from '../kernels/errors.js';
import { createLogger } from '../telemetry/log.js';
import { addBrokerOptions, loginFor, type BrokerOptions } from './support/broker-options.js';
import { interrupted } from './support/lifetime.js';
import { print } from './support/output.js';

interface DashboardOptions extends BrokerOptions, JsonOption {
  readonly httpPort?: number;
}

export function define(command: Command): void {
  addBrokerOptions(command)
    .option('--http-port <port>', 'default: 8080, or any if that is taken', port)
    .option(...JSON_FLAG)
    .action(async (options: DashboardOptions) => {
      const stopped = interrupted();
      const config = options.config === undefined ? undefined : await loadConfig(options.config);
      if ((options.broker ?? config?.mqtt.url) === undefined)
        throw new InputError('give --broker, or a --config that has mqtt.url');
      const defaults = configSchema.parse({ version: 1, name: 'fleet', link: 'tcp://localhost:0' });
      // A disabled page's address has not been held to the need for a login.
      const page = config?.dashboard.enabled ? config.dashboard : defaults.dashboard;
      const settings = {
        mqtt: { ...defaults.mqtt, ...loginFor(options, config) },
        access: config?.access,
        dashboard: { ...page, port: options.httpPort ?? page.port },
      };
      const outlets = new Outlets(settings, createLogger((config ?? defaults).log.level));
      try {
        await outlets.open({}, true);
        const { dashboardUrl: dashboard = '', brokerUrl: broker } = outlets;
        print(options, { dashboard, broker }, () => `The boards on ${broker} are at ${dashboard}`);
        await stopped;
      } finally {
        await outlets.stop();
      }
    });
}

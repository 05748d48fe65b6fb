// Turns a configuration into the daemon's options.
import { geometryOf } from '../config/geometry.js';
import type { Config } from '../config/schema.js';
import type { ControlSettings } from '../contract/board.js';
import type { ExpectedBoard } from '../controller/controller.js';

export function controlSettings({ control, board }: Config): ControlSettings {
  return { ...control, cellBytes: board?.cell };
}

export function expectedBoard({ board }: Config): ExpectedBoard | undefined {
  return board && { identity: board.identity, geometry: geometryOf(board) };
}

export interface PortChoice {
  readonly mqttPort?: number | undefined;
  readonly httpPort?: number | undefined;
}

export function withPorts(config: Config, { mqttPort, httpPort }: PortChoice): Config {
  const { mqtt, dashboard } = config;
  return {
    ...config,
    mqtt: { ...mqtt, port: mqttPort ?? mqtt.port },
    dashboard: { ...dashboard, port: httpPort ?? dashboard.port },
  };
}

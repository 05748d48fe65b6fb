import { collectDefaultMetrics, Counter, Gauge, Registry } from 'prom-client';
import type { OnePort, PortFigures } from '../contract/traffic-figures.js';
import type { State } from './topics.js';

export interface Readings {
  readonly state: State;
  readonly alarms: readonly { readonly id: string }[];
  readonly stats: Readonly<Record<string, number | bigint | string | boolean>>;
  readonly ports?: PortFigures | undefined;
}

/** The daemon's own stats that only grow. */
const COUNTERS = new Set(
  `frames fallbackFrames cellsOffered cellsDelivered cellsDropped programsRun programsLate reportsSkipped retries
  unguaranteedFrames violations sessions boardReboots bytesSent bytesReceived discardedBytes discardedMessages
  boardDiscardedMessages mqttDroppedMessages`.split(/\s+/),
);
/** These are zeros until the board has sent a status, and Prometheus would take a zero for a reset. */
const FROM_THE_BOARD = new Set(
  'frames fallbackFrames cellsOffered cellsDelivered cellsDropped cellsQueued boardDiscardedMessages'.split(
    ' ',
  ),
);
const PER_SECOND: Record<string, number | undefined> = { microseconds: 1e6, milliseconds: 1e3 };
const OF_EACH_PORT: [keyof OnePort, string, string][] = [
  ['utilisationPercent', 'port_utilisation_percent', "A port's carried traffic over its line rate"],
  ['lossPercent', 'port_loss_percent', "The share of a port's traffic that is dropped"],
  ['backlogCells', 'port_backlog_cells', 'The cells queued at an input or for an output'],
];
const STATES: State[] = ['online', 'degraded'];

/** The daemon's state in Prometheus's text format. Nothing is gathered until it is asked for. */
export class Metrics {
  private readonly process = new Registry();

  constructor(
    private readonly board: string,
    /** The families' figures that only grow. */
    private readonly familyCounters: ReadonlySet<string>,
  ) {
    this.process.setDefaultLabels({ board });
    collectDefaultMetrics({ register: this.process, eventLoopMonitoringPrecision: 100 });
  }

  async text({ state, alarms, stats, ports }: Readings): Promise<string> {
    const registry = new Registry();
    const registers = [registry];
    registry.setDefaultLabels({ board: this.board });
    const gauge = (name: string, help: string, ...labelNames: string[]): Gauge =>
      new Gauge({ name: `heddle_${name}`, help, labelNames, registers });

    const states = gauge('state', 'The state of the board', 'state');
    for (const each of STATES) states.set({ state: each }, Number(each === state));
    const raised = gauge('alarm', 'The alarms now raised', 'id');
    for (const { id } of alarms) raised.set({ id }, 1);
    for (const [key, value] of Object.entries(stats)) {
      // Line noise would make a new series of every sample.
      if (key === 'lastDiscarded') continue;
      if (stats.boardCountersKnown === false && FROM_THE_BOARD.has(key)) continue;
      const help = `${key} in the stats`;
      const words = key.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`).replace(/\W/g, '_');
      const perSecond = PER_SECOND[words.slice(words.lastIndexOf('_') + 1)];
      const count = (): void => {
        new Counter({ name: `heddle_${words}_total`, help, registers }).inc(Number(value));
      };
      if (typeof value === 'string') gauge(`${words}_info`, help, 'value').set({ value }, 1);
      else if (COUNTERS.has(key)) count();
      else if (this.familyCounters.has(key)) {
        count();
        // Released under this name, which queries and dashboards may still use.
        gauge(words, `The same as heddle_${words}_total, which is to be preferred`).set(Number(value));
      } else if (perSecond) gauge(words.replace(/[a-z]+$/, 'seconds'), help).set(Number(value) / perSecond);
      else gauge(words, help).set(Number(value));
    }
    for (const [key, name, help] of ports ? OF_EACH_PORT : []) {
      const byPort = gauge(name, help, 'side', 'port');
      ports?.inputs.forEach((figures, port) => {
        byPort.set({ side: 'input', port }, figures[key]);
      });
      ports?.outputs.forEach((figures, port) => {
        byPort.set({ side: 'output', port }, figures[key]);
      });
    }
    return `${await registry.metrics()}\n${await this.process.metrics()}`;
  }
}

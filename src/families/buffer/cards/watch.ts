import type { Alarm } from '../../../contract/stage.js';
import { COUNTERS, DROP_CAUSES, type Counters } from './codec.js';

export type QueueDrops = { input: number; output: number } & Record<(typeof DROP_CAUSES)[number], number>;

const FAILURES = ['misses', 'overflows', 'conflicts'] as const;
const WRAPPING = ['ownRuleFrames', ...FAILURES, ...DROP_CAUSES] as const;

/** Reads the cards' counters, and widens those that wrap. */
export class CardWatch {
  counters = Object.fromEntries(COUNTERS.map((name) => [name, 0])) as Counters;
  readonly drops = new Map<number, QueueDrops>();
  alarms: Alarm[] = [];

  constructor(private readonly ports: number) {}

  /** Returns what the board has newly done wrong. */
  take(values: Uint32Array): string[] {
    const { ports, counters: before } = this;
    const counters = (this.counters = Object.fromEntries(
      COUNTERS.map((name, index) => [name, values[index]]),
    ) as Counters);
    for (const name of WRAPPING) counters[name] = widened(before[name], counters[name]);
    for (let at = COUNTERS.length; at + DROP_CAUSES.length < values.length; at += 1 + DROP_CAUSES.length) {
      const queue = values[at] % ports ** 2;
      const row = this.drops.get(queue) ?? {
        input: Math.floor(queue / ports),
        output: queue % ports,
        limit: 0,
        memory: 0,
        tail: 0,
      };
      DROP_CAUSES.forEach((cause, index) => (row[cause] = widened(row[cause], values[at + 1 + index])));
      this.drops.set(queue, row);
    }

    const kinds = FAILURES.filter((name) => counters[name] > 0);
    if (kinds.length === 0 || this.alarms.length > 0) return [];
    const { firstFailureFrame: frame, firstFailureSlot: slot, firstFailureQueue: queue } = counters;
    const message =
      `the line cards report ${kinds.join(' and ')}, the first in slot ${slot} of frame ${frame}, ` +
      `on card ${Math.floor(queue / ports)}'s queue for output ${queue % ports}`;
    this.alarms = [{ id: 'buffer-failure', message }];
    return [message];
  }
}

function widened(before: number, wrapped: number): number {
  return before + ((wrapped - before) >>> 0);
}

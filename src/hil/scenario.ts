import { isDeepStrictEqual } from 'node:util';
import { Breach, Inapplicable } from './endings.js';
import type { Probe } from './probe.js';

/** One situation in which a board is held to the protocol. It knows of the board only what the link tells it. */
export interface Scenario {
  /** `group/name`, for `--only` and for reports. */
  readonly id: string;
  /** What the protocol requires, as a sentence. */
  readonly rule: string;
  run(probe: Probe): Promise<void>;
}

export function applies(condition: unknown, otherwise: string): asserts condition {
  if (!condition) throw new Inapplicable(otherwise);
}

export function must(condition: unknown, otherwise: string): asserts condition {
  if (!condition) throw new Breach(otherwise);
}

export function mustBe<T>(what: string, found: T, wanted: T): void {
  const shown = (value: T): string =>
    typeof value === 'object' ? JSON.stringify(value) : value === undefined ? 'absent' : String(value);
  must(isDeepStrictEqual(found, wanted), `${what} was ${shown(found)}, and must be ${shown(wanted)}`);
}

// How a configuration's traffic file meets its board: at which ports, and at what rate.
import type { Config } from '../config/schema.js';
import { InputError } from '../kernels/errors.js';
import { percentText, rateText } from '../kernels/spelling.js';
import { rateOfValue } from '../traffic/amounts.js';
import { peakOf } from '../traffic/arrivals.js';
import { placedOn } from '../traffic/placement.js';
import { readTrafficFile } from '../traffic/read.js';
import { notesOn, type TrafficFile } from '../traffic/traffic-file.js';

export const DEFAULT_LOAD = 0.8;
const MOST_LOAD = 16;

export interface Replay {
  readonly file: TrafficFile;
  /** The largest row or column of any matrix, in the file's units. */
  readonly peak: number;
  /** That peak as it is replayed, over the line rate. */
  readonly load: number;
  /** The replayed rates over the file's own, if those are known. */
  readonly scale: number | undefined;
  /** What was assumed in reading it, and whether it is rescaled. */
  readonly notes: string[];
}

export function trafficFileOf({ emulator: { traffic }, portNames }: Config): TrafficFile | undefined {
  if (traffic.file !== undefined) return placedOn(readTrafficFile(traffic.file, traffic), portNames);
  if (traffic.ownRates || traffic.unit !== undefined)
    throw new InputError('a unit, or its own rates, are those of a traffic file; pass --traffic');
  return undefined;
}

export function replayOf(config: Config, lineRate: number): Replay | undefined {
  const { traffic } = config.emulator;
  const file = trafficFileOf(config);
  if (!file) return undefined;
  const peak = peakOf(file);
  const rate = rateOfValue(file, traffic);
  const notes = notesOn(file);
  const own = typeof rate === 'number' ? (peak * rate) / lineRate : undefined;
  if (traffic.ownRates ?? (traffic.unit !== undefined && traffic.load === undefined)) {
    if (own === undefined) throw new InputError(String(rate));
    if (traffic.load !== undefined) throw new InputError('emulator.traffic takes ownRates or load, not both');
    if (own > MOST_LOAD) {
      throw new InputError(
        `the busiest port of ${file.name} has ${rateText(own * lineRate)}, over ${MOST_LOAD} times the line rate; check its unit`,
      );
    }
    return { file, peak, load: own, scale: 1, notes };
  }
  const { load = DEFAULT_LOAD } = traffic;
  const asWritten =
    own === undefined
      ? `For its own rates, pass --own-rates with ${file.unit === undefined ? '--unit' : '--interval'}`
      : `At its own rates, which --own-rates replays, it peaks at ${rateText(own * lineRate)}`;
  const peaks = `${rateText(load * lineRate)}, ${percentText(load)} of the line rate`;
  notes.push(`${file.name} is rescaled so that its busiest port peaks at ${peaks}. ${asWritten}`);
  return { file, peak, load, scale: own && load / own, notes };
}

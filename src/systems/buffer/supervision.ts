// What the host tells a supervised buffer in each frame, and the readings that come back.
import { BitReader, BitWriter } from '../../kernels/bits.js';
import { InputError, quote } from '../../kernels/errors.js';
import { hashOf } from '../../kernels/hash.js';
import type { BufferDesign, Parameters } from './design.js';
import { findDesign } from './designs.js';
import { EVENT_KINDS } from './events.js';
import type { Failure, Instruments } from './instruments.js';
import { resolveParameters } from './parameters.js';
import type { SupervisedSettings } from './settings.js';

export const MAX_WINDOW_SLOTS = 65_535;
const MOST_GAUGES = 16;
export const MOST_READINGS = 6 + MOST_GAUGES;

export interface Supervision {
  /** The buffer is emptied and set up afresh when this changes, and only then. */
  readonly run: number;
  readonly design: BufferDesign;
  readonly parameters: Parameters;
  readonly pattern: string;
  readonly seed: number;
  /** A new window is recorded when this changes. */
  readonly window: number;
  readonly windowSlots: number;
  readonly everySlot: boolean;
}

/** Throws an InputError that names what is wrong. The same settings always give the same run. */
export function prepareSupervision(settings: Omit<SupervisedSettings, 'unguaranteed'>): Supervision {
  const design = findDesign(settings.design);
  const supervision = {
    ...settings,
    design,
    parameters: resolveParameters(design, settings.parameters),
    run: 0,
    window: 0,
  };
  if (settings.pattern !== '' && !Object.hasOwn(design.patterns, settings.pattern)) {
    throw new InputError(
      `${design.id} has no pattern ${quote(settings.pattern)}; it has ${Object.keys(design.patterns).join(', ')}`,
    );
  }
  return { ...supervision, run: hashOf(packSupervision(supervision)) };
}

export function packSupervision(supervision: Supervision): Uint8Array {
  const { run, design, parameters, pattern, seed, window, windowSlots, everySlot } = supervision;
  const bits = new BitWriter();
  for (const word of [run, seed, window]) bits.write(word, 32);
  bits.write(windowSlots, 16);
  bits.write(Number(everySlot), 8);
  for (const text of [design.id, pattern]) {
    bits.write(text.length, 8);
    for (let index = 0; index < text.length; index++) bits.write(text.charCodeAt(index), 8);
  }
  bits.write(design.parameters.length, 8);
  for (const { name } of design.parameters) bits.write(parameters[name], 32);
  return bits.finish();
}

export function unpackSupervision(payload: Uint8Array): Supervision {
  const bits = new BitReader(payload);
  const list = (width: number): number[] => Array.from({ length: bits.read(8) }, () => bits.read(width));
  const [run, seed, window, windowSlots, flags] = [32, 32, 32, 16, 8].map((width) => bits.read(width));
  const [design, pattern] = [String.fromCharCode(...list(8)), String.fromCharCode(...list(8))];
  const values = list(32);
  const specs = findDesign(design).parameters;
  if (values.length > specs.length || windowSlots === 0)
    throw new InputError('the supervision section is malformed');
  const parameters = Object.fromEntries(values.map((value, index) => [specs[index].name, value]));
  return {
    ...prepareSupervision({ design, parameters, pattern, seed, windowSlots, everySlot: flags === 1 }),
    run,
    window,
  };
}

export interface Readings {
  readonly run: number;
  readonly slots: number;
  readonly failures: number;
  readonly firstFailure: Failure | undefined;
  /** In the order of the design's gauges. */
  readonly peaks: number[];
}

export function packReadings(run: number, { slot, counts, firstFailure, peaks }: Instruments): Uint32Array {
  const failures = counts
    .subarray(EVENT_KINDS.indexOf('miss'), EVENT_KINDS.indexOf('stall') + 1)
    .reduce((a, b) => a + b);
  const first = firstFailure
    ? [EVENT_KINDS.indexOf(firstFailure.kind), firstFailure.slot, firstFailure.queue]
    : [0, 0, 0];
  return Uint32Array.of(run, slot, Math.min(failures, 2 ** 32 - 1), ...first, ...peaks);
}

export function unpackReadings([run, slots, failures, kind, slot, queue, ...peaks]: Uint32Array): Readings {
  return {
    run,
    slots,
    failures,
    firstFailure: failures > 0 ? { kind: EVENT_KINDS[kind], slot, queue } : undefined,
    peaks,
  };
}

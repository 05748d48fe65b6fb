// What the host tells a supervised machine in each frame, and the readings that come back.
import { BitReader, BitWriter } from '../../kernels/bits.js';
import { InputError, quote } from '../../kernels/errors.js';
import { hashOf } from '../../kernels/hash.js';
import { findDesign, type MachineDesign } from '../design.js';
import type { Failure, Meters } from '../meters.js';
import { resolveSetup, type Setup } from '../setup.js';
import type { SupervisedSettings } from './part.js';

const MOST_GAUGES = 16;
export const MOST_READINGS = 6 + MOST_GAUGES;

export interface Orders {
  /** The machine is emptied and set up afresh when this changes, and only then. */
  readonly run: number;
  readonly design: MachineDesign;
  readonly setup: Setup;
  readonly pattern: string;
  readonly seed: number;
  /** A new window is recorded when this changes, and a changed setup takes effect then. */
  readonly window: number;
  readonly windowSlots: number;
  readonly everySlot: boolean;
}

/** Throws an InputError that names what is wrong. The same settings always give the same run. */
export function prepareOrders(
  designs: readonly MachineDesign[],
  settings: Omit<SupervisedSettings, 'unguaranteed'>,
): Orders {
  const { parameters, pattern, seed, windowSlots, everySlot } = settings;
  const design = findDesign(designs, settings.design);
  const setup = resolveSetup(design, parameters);
  if (pattern !== '' && !design.patterns.includes(pattern))
    throw new InputError(
      `${design.id} has no pattern ${quote(pattern)}; it has ${design.patterns.join(', ')}`,
    );
  const orders = { design, setup, pattern, seed, windowSlots, everySlot, run: 0, window: 0 };
  return { ...orders, run: hashOf(packOrders(orders)) };
}

export function packOrders(orders: Orders): Uint8Array {
  const { run, design, setup, pattern, seed, window, windowSlots, everySlot } = orders;
  const bits = new BitWriter();
  for (const word of [run, seed, window]) bits.write(word, 32);
  bits.write(windowSlots, 16);
  bits.write(Number(everySlot), 8);
  for (const text of [design.id, pattern]) {
    bits.write(text.length, 8);
    for (let index = 0; index < text.length; index++) bits.write(text.charCodeAt(index), 8);
  }
  bits.write(design.parameters.length, 8);
  for (const word of [...design.parameters.map(({ name }) => setup.parameters[name]), ...setup.table])
    bits.write(word, 32);
  return bits.finish();
}

export function unpackOrders(designs: readonly MachineDesign[], payload: Uint8Array): Orders {
  const bits = new BitReader(payload);
  const list = (width: number, length = bits.read(8)): number[] =>
    Array.from({ length }, () => bits.read(width));
  const [run, seed, window, windowSlots, flags] = [32, 32, 32, 16, 8].map((width) => bits.read(width));
  const [name, pattern] = [String.fromCharCode(...list(8)), String.fromCharCode(...list(8))];
  const [values, words] = [list(32), list(32, Math.ceil(bits.wholeBytesLeft / 4))];
  const { parameters: specs, table } = findDesign(designs, name);
  if (values.length > specs.length || windowSlots === 0 || (words.length > 0 && !table))
    throw new InputError('the supervision section is malformed');
  const parameters = {
    ...Object.fromEntries(values.map((value, index) => [specs[index].name, value])),
    ...(table && { [table.name]: table.format(words) }),
  };
  const settings = { design: name, parameters, pattern, seed, windowSlots, everySlot: flags === 1 };
  return { ...prepareOrders(designs, settings), run, window };
}

export interface Readings {
  readonly run: number;
  readonly slots: number;
  readonly failures: number;
  readonly firstFailure: Failure | undefined;
  /** In the order of the design's gauges. */
  readonly peaks: number[];
}

export function packReadings(
  { run, design }: Orders,
  { slot, counts, firstFailure, peaks }: Meters,
): Uint32Array {
  const { eventKinds, failureKinds } = design;
  const failures = failureKinds.reduce((total, kind) => total + counts[eventKinds.indexOf(kind)], 0);
  const first = firstFailure
    ? [eventKinds.indexOf(firstFailure.kind), firstFailure.slot, firstFailure.queue]
    : [0, 0, 0];
  return Uint32Array.of(run, slot, Math.min(failures, 2 ** 32 - 1), ...first, ...peaks);
}

export function readingsOf(
  eventKinds: readonly string[],
  [run, slots, failures, kind, slot, queue, ...peaks]: Uint32Array,
): Readings {
  const firstFailure = failures > 0 ? { kind: eventKinds[kind], slot, queue } : undefined;
  return { run, slots, failures, firstFailure, peaks };
}

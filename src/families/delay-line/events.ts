import { InputError } from '../../kernels/errors.js';
import { EVENT_WORDS, type TraceWindow } from '../../machines/event-log.js';
import type { Meters, Vocabulary } from '../../machines/meters.js';
import type { Arrival } from './checker-ideals.js';
import type { Observation } from './checker.js';
import type { Mishap } from './model.js';
import type { Netlist, Settings } from './netlist.js';

export const MISHAP_KINDS: readonly Mishap['kind'][] = ['collision', 'dark-inlet', 'unused-port'];
export const EVENT_KINDS = ['arrival', 'hold', 'setting', 'departure', 'loss', ...MISHAP_KINDS];
export const [ARRIVAL, HOLD, SETTING, DEPARTURE, LOSS, FIRST_MISHAP] = EVENT_KINDS.keys();
/** An arrival's value is its header. A setting's port is an inlet, and its value is the outlet. */
export const VOCABULARY: Vocabulary = {
  eventKinds: EVENT_KINDS,
  eventFields: ['switch', 'port', 'value', 'packet'],
  failureKinds: MISHAP_KINDS,
  gauges: ['packets'],
};

export function emitSlot(
  meters: Meters,
  netlist: Netlist,
  settings: Settings,
  observation: Observation,
): void {
  const { arrivals, isEnabled, sent, lost, mishap } = observation;
  for (const { input, header, label } of arrivals) meters.emit(ARRIVAL, 0, input, header, label);
  if (!isEnabled) meters.emit(HOLD, 0, 0, 0, 0);
  netlist.switches.forEach(({ inlets, firstInlet }, index) => {
    for (let inlet = 0; inlet < inlets.length; inlet++)
      meters.emit(SETTING, index, inlet, settings[firstInlet + inlet], 0);
  });
  for (let port = 0; port < sent.length; port++)
    if (sent[port] !== 0) meters.emit(DEPARTURE, 0, port, 0, sent[port]);
  for (let port = 0; port < lost.length; port++)
    if (lost[port] !== 0) meters.emit(LOSS, 0, port, 0, lost[port]);
  if (mishap) meters.fail(FIRST_MISHAP + MISHAP_KINDS.indexOf(mishap.kind), mishap.switchIndex);
}

/** A window's slots as the board saw them. */
export function* readSlots(
  { firstSlot, slots, events }: TraceWindow,
  netlist: Netlist,
  mostHeader: number,
): Generator<Observation, void> {
  for (let slot = firstSlot, at = 0; slot < firstSlot + slots; slot++) {
    const arrivals: Arrival[] = [];
    const [sent, lost] = [new Int32Array(netlist.outputs.length), new Int32Array(netlist.losses.length)];
    let isEnabled = true;
    let mishap: Mishap | undefined;
    const within = (what: string, value: number, count: number): number => {
      if (value >= 0 && value < count) return value;
      throw new InputError(`slot ${slot}: this design has no ${what} ${value}`);
    };
    for (; at < events.length && events[at] === slot; at += EVENT_WORDS) {
      const [kind, place, port, value, label] = events.subarray(at + 1, at + EVENT_WORDS);
      if (kind === ARRIVAL) {
        const input = within('input', port, netlist.inputs.length);
        if (input >= (arrivals.at(-1)?.input ?? Infinity))
          throw new InputError(`slot ${slot}: arrivals must come in order of falling input, one at each`);
        arrivals.push({ input, header: within('header', value, mostHeader + 1), label });
      } else if (kind === HOLD) isEnabled = false;
      else if (kind === DEPARTURE) sent[within('output', port, sent.length)] = label;
      else if (kind === LOSS) lost[within('loss port', port, lost.length)] = label;
      else if (kind !== SETTING) {
        const switchIndex = within('switch', place, netlist.switches.length);
        mishap = { kind: MISHAP_KINDS[kind - FIRST_MISHAP], switchIndex, label };
      }
    }
    yield { slot, arrivals, isEnabled, sent, lost, mishap };
  }
}

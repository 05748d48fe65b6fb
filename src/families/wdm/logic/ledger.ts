import { Meters, type Fault } from '../../../machines/meters.js';
import { State } from '../../../machines/state.js';
import { ARRIVAL, DELAY_SLOTS, DEPART, DROP, STORE, VOCABULARY } from '../events.js';

export const MOST_CLASSES = 8;

/**
 * One light path of one slot. An end is a channel, fibre × wavelengths + wavelength, so `to` sets both a gate and a
 * converter. The channels of shared delay lines, or the electronic buffers, are numbered on from the fibres'.
 */
export interface Move {
  readonly from: number;
  /** The exit of an input's delay line, in slots; or the timestamp bits of the packet in a buffer. */
  readonly exit: number;
  readonly to: number;
  /** The output's delay line; or in a Clos plane, middle × inner wavelengths + inner wavelength. */
  readonly path: number;
}

/** The edge of a switch: this slot's arrivals, and the account of what becomes of each packet. */
export class Ledger {
  readonly state = new State();
  readonly meters: Meters;
  readonly channels: number;
  readonly outputChannels: number;
  /** For each input channel, the output fibre that its packet wants or -1, and its class. */
  readonly wanted: Int32Array;
  readonly classOf: Int32Array;
  readonly offeredByClass = new Float64Array(MOST_CLASSES);
  readonly droppedByClass = new Float64Array(MOST_CLASSES);
  /** By output fibre × wavelengths + the wavelength that it came on. */
  readonly offeredByChannel: Float64Array;
  readonly departedByWavelength: Float64Array;
  /** The packets' delays added up, and those that left without having been stored. */
  readonly totals = new Float64Array(2);
  /** Light paths are kept only while this is set. */
  moves: Move[] | undefined;

  constructor(
    readonly fibres: number,
    readonly wavelengths: number,
    fault?: Fault,
    readonly outputFibres = fibres,
  ) {
    this.channels = fibres * wavelengths;
    this.outputChannels = outputFibres * wavelengths;
    this.meters = new Meters(VOCABULARY, outputFibres + fibres, fault);
    this.wanted = new Int32Array(this.channels).fill(-1);
    this.classOf = new Int32Array(this.channels);
    this.offeredByChannel = new Float64Array(this.outputChannels);
    this.departedByWavelength = new Float64Array(wavelengths);
  }

  noteArrivals(): void {
    const { meters, wanted, classOf } = this;
    for (let input = 0; input < this.channels; input++) {
      if (wanted[input] < 0) continue;
      meters.tallies[wanted[input]]++;
      this.offeredByChannel[wanted[input] * this.wavelengths + (input % this.wavelengths)]++;
      this.offeredByClass[classOf[input]]++;
      meters.emit(ARRIVAL, input, meters.slot, wanted[input], classOf[input]);
    }
  }

  connect(from: number, exit: number, to: number, path = 0): void {
    this.moves?.push({ from, exit, to, path });
  }

  store(input: number, born: number, place: number): void {
    this.meters.emit(STORE, input, born, place, -1);
  }

  depart(input: number, born: number, channel: number, isDirect: boolean, buffer = -1): void {
    const { meters, wavelengths } = this;
    if (meters.strikes('lose-cell')) return;
    const reached = meters.strikes('wrong-output') ? (channel + wavelengths) % this.outputChannels : channel;
    meters.tallies[this.outputFibres + Math.floor(input / wavelengths)]++;
    meters.gauge(DELAY_SLOTS, meters.slot - born);
    this.totals[0] += meters.slot - born;
    if (isDirect) this.totals[1]++;
    this.departedByWavelength[channel % wavelengths]++;
    meters.emit(DEPART, input, born, reached, buffer);
  }

  drop(input: number, born: number, priority = 0): void {
    this.droppedByClass[priority]++;
    this.meters.emit(DROP, input, born, -1, -1);
  }
}

import { Random } from '../../../kernels/random.js';
import type { Parameters } from '../../../machines/setup.js';

/** The seven resources that a path can share with another, and its packet. */
const KEYS = 8;
const SAME_PACKET = 7;

/** The internal wavelengths that lead to an output fibre, each with the delay that it then gets. */
export function validWavelengths(
  { fibres, innerWavelengths, delayLines }: Parameters,
  output: number,
): { wavelength: number; delay: number }[] {
  return Array.from({ length: innerWavelengths }, (_, wavelength) => ({
    wavelength,
    delay: (((wavelength - output) % delayLines) + delayLines) % delayLines,
  })).filter(({ wavelength, delay }) => (wavelength - delay - output) % fibres === 0);
}

/**
 * The ranked Hopfield network, with one binary neuron for each path of each packet. The weights are never stored:
 * the neurons that are on are listed under the resources that they use.
 */
export class HopfieldNetwork {
  /** Those of the last run, the one that changed nothing included. */
  sweeps = 0;
  hasConverged = false;
  private count = 0;
  private readonly valid: ReturnType<typeof validWavelengths>[];
  private readonly radix: number;
  /** By neuron. */
  private readonly input: Int32Array;
  private readonly setting: Int32Array;
  private readonly priority: Int32Array;
  private readonly delay: Int32Array;
  private readonly isBarred: Uint8Array;
  private readonly isOn: Uint8Array;
  private readonly isSeen: Uint8Array;
  private readonly order: Int32Array;
  /** By neuron × KEYS + key: the resource, and the next such entry that is on. */
  private readonly resource: Int32Array;
  private readonly next: Int32Array;
  private readonly firstOn: Int32Array;

  constructor(private readonly parameters: Parameters) {
    const { fibres, wavelengths, middles, innerWavelengths, delayLines } = parameters;
    this.valid = Array.from({ length: fibres }, (_, output) => validWavelengths(parameters, output));
    const most = fibres * wavelengths ** 2 * middles * Math.max(...this.valid.map(({ length }) => length));
    this.radix = Math.max(fibres, wavelengths, middles, innerWavelengths, delayLines);
    this.input = new Int32Array(most);
    this.setting = new Int32Array(most);
    this.priority = new Int32Array(most);
    this.delay = new Int32Array(most);
    this.isBarred = new Uint8Array(most);
    this.isOn = new Uint8Array(most);
    this.isSeen = new Uint8Array(most);
    this.order = new Int32Array(most);
    this.resource = new Int32Array(most * KEYS);
    this.next = new Int32Array(most * KEYS);
    this.firstOn = new Int32Array(KEYS * this.radix ** 3).fill(-1);
  }

  /** Makes the neurons of this slot's packets, all off. Those of absent packets could never turn on. */
  load(
    wanted: Int32Array,
    classOf: Int32Array,
    bookings: { isBooked(channel: number, delay: number): boolean },
  ): void {
    const { wavelengths: elements, middles, innerWavelengths } = this.parameters;
    for (let neuron = 0; neuron < this.count; neuron++) this.turn(neuron, 0);
    this.count = 0;
    for (let input = 0; input < wanted.length; input++) {
      const output = wanted[input];
      if (output < 0) continue;
      const port = Math.floor(input / elements);
      const first = input % elements;
      for (const { wavelength, delay } of this.valid[output]) {
        for (let route = 0; route < middles * elements; route++) {
          const middle = Math.floor(route / elements);
          const last = route % elements;
          const neuron = this.count++;
          this.input[neuron] = input;
          this.setting[neuron] = route * innerWavelengths + wavelength;
          this.priority[neuron] = classOf[input];
          this.delay[neuron] = delay;
          this.isBarred[neuron] = Number(bookings.isBooked(output * elements + last, delay));
          this.name(neuron, 0, first, middle, wavelength);
          this.name(neuron, 1, middle, last, wavelength);
          this.name(neuron, 2, last, output, wavelength);
          this.name(neuron, 3, port, first, middle);
          this.name(neuron, 4, first, middle, last);
          this.name(neuron, 5, middle, last, output);
          this.name(neuron, 6, last, output, delay);
          this.name(neuron, SAME_PACKET, port, first, 0);
        }
      }
    }
  }

  /** Starts with that path's neuron on. False if the input's packet has no such path. */
  turnOn(input: number, setting: number): boolean {
    const neuron = this.setting
      .subarray(0, this.count)
      .findIndex((each, at) => each === setting && this.input[at] === input);
    return neuron >= 0 && this.turn(neuron, 1);
  }

  /** Updates one neuron at a time, since updating all at once oscillates. `energies` gets one value a sweep. */
  run(seed: number, energies?: number[]): void {
    const { order, count } = this;
    new Random(seed).permutation(order, count);
    this.hasConverged = false;
    for (this.sweeps = 0; this.sweeps < this.parameters.sweeps && !this.hasConverged; this.sweeps++) {
      this.hasConverged = true;
      for (let index = 0; index < count; index++) {
        const neuron = order[index];
        if (this.turn(neuron, Number(this.inputTo(neuron) >= this.thresholdOf(neuron))))
          this.hasConverged = false;
      }
      energies?.push(this.energy());
    }
  }

  /** Writes each packet's path. A run that was cut short may hold conflicts, and those go by rank. */
  read(settings: Int32Array): void {
    const { order, priority, delay } = this;
    let on = 0;
    for (let neuron = 0; neuron < this.count; neuron++) if (this.turn(neuron, 0)) order[on++] = neuron;
    this.keepFree(
      order.subarray(0, on).sort((a, b) => priority[b] - priority[a] || delay[a] - delay[b] || a - b),
      settings,
    );
  }

  /** The baseline: each packet in turn takes its first free path of least delay. */
  readSequentially(settings: Int32Array): void {
    const { input, delay } = this;
    const all = this.order.subarray(0, this.count).map((_, neuron) => neuron);
    this.keepFree(
      all.sort((a, b) => input[a] - input[b] || delay[a] - delay[b] || a - b),
      settings,
    );
  }

  private keepFree(neurons: Int32Array, settings: Int32Array): void {
    settings.fill(-1);
    for (const neuron of neurons) {
      let isFree = !this.isBarred[neuron];
      for (let at = neuron * KEYS; isFree && at < (neuron + 1) * KEYS; at++)
        isFree = this.firstOn[this.resource[at]] < 0;
      if (isFree && this.turn(neuron, 1)) settings[this.input[neuron]] = this.setting[neuron];
    }
  }

  private name(neuron: number, key: number, a: number, b: number, c: number): void {
    this.resource[neuron * KEYS + key] = ((key * this.radix + a) * this.radix + b) * this.radix + c;
  }

  private thresholdOf(neuron: number): number {
    return this.parameters.conflictWeight * this.isBarred[neuron] - this.parameters.requestWeight;
  }

  private inputTo(neuron: number): number {
    const { conflictWeight, requestWeight, priorityWeight, delayWeight, ownDelayWeight } = this.parameters;
    const { priority, delay, isSeen, firstOn, resource, next } = this;
    let total = 0;
    // Two paths may share several resources, but conflict once. The second pass wipes the marks.
    for (let mark = 1; mark >= 0; mark--) {
      for (let key = 0; key < SAME_PACKET; key++) {
        for (let at = firstOn[resource[neuron * KEYS + key]]; at >= 0; at = next[at]) {
          const other = Math.floor(at / KEYS);
          if (other === neuron || isSeen[other] === mark) continue;
          isSeen[other] = mark;
          if (mark === 0) continue;
          total -= conflictWeight;
          if (priority[neuron] > priority[other]) total += priorityWeight;
          else if (priority[neuron] === priority[other] && delay[neuron] < delay[other]) total += delayWeight;
        }
      }
    }
    for (let at = firstOn[resource[neuron * KEYS + SAME_PACKET]]; at >= 0; at = next[at]) {
      const other = Math.floor(at / KEYS);
      if (other !== neuron) total += (delay[neuron] < delay[other] ? ownDelayWeight : 0) - 2 * requestWeight;
    }
    return total;
  }

  private energy(): number {
    let energy = 0;
    for (let neuron = 0; neuron < this.count; neuron++)
      if (this.isOn[neuron]) energy += this.thresholdOf(neuron) - this.inputTo(neuron) / 2;
    return energy;
  }

  /** True if that changed it. */
  private turn(neuron: number, value: number): boolean {
    const { firstOn, resource, next } = this;
    if (this.isOn[neuron] === value) return false;
    this.isOn[neuron] = value;
    for (let at = neuron * KEYS; at < (neuron + 1) * KEYS; at++) {
      let before = firstOn[resource[at]];
      if (value === 1) {
        next[at] = before;
        firstOn[resource[at]] = at;
      } else if (before === at) firstOn[resource[at]] = next[at];
      else {
        while (next[before] !== at) before = next[before];
        next[before] = next[at];
      }
    }
    return true;
  }
}

import { LIU } from '../../../contract/sources.js';
import { count } from '../../../machines/setup.js';
import type { State } from '../../../machines/state.js';
import { conversionIn, type Conversion } from '../conversion.js';
import { converting, type WdmDesign } from '../design.js';
import {
  INPUT_LINES,
  InputBufferedSwitch,
  OUTPUT_FIBRES,
  type ChannelMatcher,
} from '../logic/input-lines.js';

/** Each channel points at a fibre of the other side, and at a place in its own list of wavelengths. */
class Pointers {
  readonly fibre: Int32Array;
  readonly place: Int32Array;

  constructor(
    state: State,
    ownFibres: number,
    private readonly fibres: number,
    private readonly lists: Conversion['reach'],
  ) {
    this.fibre = state.int32(ownFibres * lists.length);
    this.place = state.int32(ownFibres * lists.length);
  }

  distanceTo(channel: number, partner: number): number {
    return (partner - this.fibre[channel] + this.fibres) % this.fibres;
  }

  /** The wavelength steps whenever the fibre wraps. */
  movePast(channel: number, partner: number): void {
    if (partner === this.fibres - 1 || partner < this.fibre[channel])
      this.place[channel] = (this.place[channel] + 1) % this.lists[channel % this.lists.length].length;
    this.fibre[channel] = (partner + 1) % this.fibres;
  }
}

export class TwoLevelMatcher implements ChannelMatcher {
  readonly promise: ChannelMatcher['promise'];
  readonly inputs: Pointers;
  /** The input that each output channel granted in the last round, or -1. */
  readonly granted: Int32Array;
  private readonly outputs: Pointers;
  private readonly grantRank: Int32Array;
  private readonly accepted: Int32Array;
  private readonly isMatched: Uint8Array;

  constructor(
    state: State,
    private readonly conversion: Conversion,
    inputFibres: number,
    private readonly rounds: number,
    private readonly requests: number,
    private readonly outputFibres = inputFibres,
  ) {
    const channels = outputFibres * conversion.wavelengths;
    this.promise = rounds >= channels ? 'maximal' : 'legal';
    this.inputs = new Pointers(state, inputFibres, outputFibres, conversion.reach);
    this.outputs = new Pointers(state, outputFibres, inputFibres, conversion.sources);
    this.granted = new Int32Array(channels);
    this.grantRank = new Int32Array(channels);
    this.accepted = new Int32Array(inputFibres * conversion.wavelengths);
    this.isMatched = new Uint8Array(channels);
  }

  match(waiting: Int32Array, settings: Int32Array): void {
    settings.fill(-1);
    this.isMatched.fill(0);
    for (let round = 0; round < this.rounds; round++) {
      this.granted.fill(-1);
      for (let input = 0; input < settings.length; input++)
        if (settings[input] < 0) this.request(input, waiting);
      if (!this.accept(settings, round === 0)) break;
    }
  }

  private request(input: number, waiting: Int32Array): void {
    const { outputFibres: fibres, inputs } = this;
    const { wavelengths, reach } = this.conversion;
    const list = reach[input % wavelengths];
    for (let step = 0, sent = 0; step < fibres && sent < this.requests; step++) {
      const fibre = (inputs.fibre[input] + step) % fibres;
      if (waiting[input * fibres + fibre] === 0) continue;
      const start = inputs.place[input] + Number(fibre < inputs.fibre[input]);
      // Passing over matched channels is what lets later rounds add anything.
      for (let place = start; place < start + list.length; place++) {
        const channel = fibre * wavelengths + list[place % list.length];
        if (this.isMatched[channel]) continue;
        this.consider(channel, input);
        sent++;
        break;
      }
    }
  }

  private consider(channel: number, input: number): void {
    const { wavelengths, sources } = this.conversion;
    const list = sources[channel % wavelengths];
    const place =
      (list.indexOf(input % wavelengths) - this.outputs.place[channel] + list.length) % list.length;
    const rank = this.outputs.distanceTo(channel, Math.floor(input / wavelengths)) * wavelengths + place;
    if (this.granted[channel] >= 0 && this.grantRank[channel] < rank) return;
    this.granted[channel] = input;
    this.grantRank[channel] = rank;
  }

  private accept(settings: Int32Array, movesPointers: boolean): boolean {
    const { granted, accepted, inputs } = this;
    const { wavelengths } = this.conversion;
    let hasGrown = false;
    accepted.fill(-1);
    for (let channel = 0; channel < granted.length; channel++) {
      const input = granted[channel];
      if (input < 0) continue;
      const distance = inputs.distanceTo(input, Math.floor(channel / wavelengths));
      if (
        accepted[input] < 0 ||
        distance < inputs.distanceTo(input, Math.floor(accepted[input] / wavelengths))
      )
        accepted[input] = channel;
    }
    for (let input = 0; input < accepted.length; input++) {
      if (accepted[input] < 0) continue;
      hasGrown = true;
      this.isMatched[(settings[input] = accepted[input])] = 1;
      if (!movesPointers) continue;
      inputs.movePast(input, Math.floor(accepted[input] / wavelengths));
      this.outputs.movePast(accepted[input], Math.floor(input / wavelengths));
    }
    return hasGrown;
  }
}

export const wdmIslip: WdmDesign = {
  ...converting('wdm-islip', 'sets', 4096, [
    ...INPUT_LINES,
    { ...count('rounds', 'the iterations in a slot', 1, 4096, 4), isLive: true },
    { ...count('requests', 'the most that an input sends in a round', 1, 256, 4), isLive: true },
    OUTPUT_FIBRES,
  ]),
  summary: 'Round robins over fibres and then wavelengths, for the same switch as mpwfpp.',
  guarantee: 'A maximal matching once it has converged.',
  source: LIU,
  hasTies: false,
  sample: { fibres: 3, wavelengths: 3, delaySlots: 6 },
  rules: ({ delaySlots }) => ({ mostSlots: delaySlots }),
  create(ledger, setup) {
    const { parameters } = setup;
    const conversion = conversionIn(setup);
    const matcher = new TwoLevelMatcher(
      ledger.state,
      conversion,
      ledger.fibres,
      parameters.rounds,
      parameters.requests,
      ledger.outputFibres,
    );
    return new InputBufferedSwitch(ledger, parameters, conversion, matcher);
  },
};

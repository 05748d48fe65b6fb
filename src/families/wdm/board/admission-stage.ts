import { z } from 'zod';
import { defineCommand, type Command } from '../../../contract/command.js';
import { parseProblem } from '../../../contract/problem.js';
import { requireTable } from '../../../contract/sections.js';
import type { Alarm, Decision, Stage, StageInput } from '../../../contract/stage.js';
import { sum } from '../../../kernels/arrays.js';
import { InputError, UnmetError } from '../../../kernels/errors.js';
import { densestSet } from '../admissibility.js';
import type { Conversion } from '../conversion.js';
import { overloadsOf, roundedShare } from '../watch.js';
import { Windows } from './counts.js';
import type { Hardware } from './hardware.js';

/** Rates are kept as whole millionths of a channel. */
const CHANNEL = 1e6;

const index = z.int().min(0);
const PLACE = { input: index, wavelength: index, output: index };
const FLOW = z.object({
  ...PLACE,
  rate: z
    .number()
    .min(1 / CHANNEL)
    .max(1),
});
type Flow = z.output<typeof FLOW>;
type Place = Omit<Flow, 'rate'>;
const savedSchema = z.object({ version: z.literal(1), flows: z.array(FLOW) });

/** Holds a switch's measured rates to what its converters can carry, and gates new flows by the same rule. */
export class AdmissionStage implements Stage {
  readonly worstProgramBytes = 0;
  readonly info = {};
  readonly commands: Command[];
  private readonly windows: Windows;
  /** By input channel × fibres + output fibre. */
  private measured: Uint32Array | undefined;
  private readonly admitted = new Map<number, Flow>();
  private alarms: Alarm[] = [];
  private utilisation = 0;

  constructor(
    private readonly hardware: Hardware,
    private readonly conversion: Conversion,
    windowSlots: number,
  ) {
    this.windows = new Windows(windowSlots);
    this.commands = [
      defineCommand({
        name: 'admit-rate',
        summary: 'admit a flow, in packets a slot, if the converters can carry it beside the rest',
        arguments: FLOW.shape,
        run: (flow) => this.admit(flow),
      }),
      defineCommand({
        name: 'release-rate',
        summary: 'give up all that was admitted from one input channel to one output',
        arguments: PLACE,
        run: (place) => {
          if (!this.admitted.delete(this.indexOf(place))) throw new InputError('no such flow was admitted');
          return this.view();
        },
      }),
      defineCommand({
        name: 'rates',
        summary: 'the admitted flows',
        arguments: {},
        changes: false,
        run: () => this.view(),
      }),
    ];
  }

  decide({ tables }: StageInput): Decision {
    const { channels, fibres } = this.hardware;
    const gained = this.windows.take(requireTable(tables, 'rate-counts', 1 + channels * fibres));
    if (gained) this.measure(gained[0], gained.subarray(1));
    return {
      sections: [],
      alarms: this.alarms,
      figures: { opticalUtilisation: this.utilisation, admittedFlows: this.admitted.size },
    };
  }

  /** It pushes nothing. */
  check(): string[] {
    return [];
  }

  view(): { flows: Flow[] } {
    return { flows: [...this.admitted.values()] };
  }

  save(): z.input<typeof savedSchema> {
    return { version: 1, ...this.view() };
  }

  restore(saved: unknown): void {
    for (const flow of parseProblem(savedSchema, saved).flows) this.admitted.set(this.indexOf(flow), flow);
  }

  private measure(slots: number, counts: Uint32Array): void {
    const { conversion } = this;
    const byOutput = Array.from({ length: this.hardware.fibres }, (_, output) =>
      this.byWavelength(counts, output),
    );
    this.measured = counts.map((count) => Math.round((CHANNEL * count) / slots));
    this.alarms = overloadsOf(Float64Array.from(byOutput.flat()), conversion, slots);
    this.utilisation = roundedShare(
      Math.max(...byOutput.map((each) => densestSet(conversion, each).share)),
      slots,
    );
  }

  private admit(flow: Flow): { rate: number; utilisation: number } {
    const { fibres } = this.hardware;
    const at = this.indexOf(flow);
    if (!this.measured)
      throw new UnmetError('the load has not been measured yet; ask again after one window');
    const partsOf = (each?: Flow): number => Math.round(CHANNEL * (each?.rate ?? 0));
    // An admitted flow that has begun is in the measurement too, so the larger of the two counts.
    const rates = this.measured.map((measured, each) => Math.max(measured, partsOf(this.admitted.get(each))));
    rates[at] += partsOf(flow);
    const ofInput = sum([...rates.subarray(at - flow.output, at - flow.output + fibres)]) / CHANNEL;
    if (ofInput >= 1)
      throw new UnmetError(
        `wavelength ${flow.wavelength} of input ${flow.input} would bring ${ofInput.toFixed(2)} packets a slot`,
      );
    const { wavelengths, channels, share } = densestSet(
      this.conversion,
      this.byWavelength(rates, flow.output),
    );
    if (share >= CHANNEL)
      throw new UnmetError(
        `at output ${flow.output}, wavelengths ${wavelengths.join(', ')} would bring ` +
          `${(share / CHANNEL).toFixed(2)} times what channels ${channels.join(', ')} can carry`,
      );
    const rate = (partsOf(flow) + partsOf(this.admitted.get(at))) / CHANNEL;
    this.admitted.set(at, { ...flow, rate });
    return { rate, utilisation: Math.max(ofInput, roundedShare(share, CHANNEL)) };
  }

  private byWavelength(rates: Uint32Array, output: number): number[] {
    const { channels, fibres, wavelengths } = this.hardware;
    const totals = new Array<number>(wavelengths).fill(0);
    for (let input = 0; input < channels; input++)
      totals[input % wavelengths] += rates[input * fibres + output];
    return totals;
  }

  private indexOf({ input, wavelength, output }: Place): number {
    const { fibres, wavelengths } = this.hardware;
    if (Math.max(input, output) >= fibres || wavelength >= wavelengths)
      throw new InputError(`the switch has ${fibres} fibres of ${wavelengths} wavelengths, numbered from 0`);
    return (input * wavelengths + wavelength) * fibres + output;
  }
}

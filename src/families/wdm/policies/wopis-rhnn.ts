import { TIEN_KE } from '../../../contract/sources.js';
import { InputError } from '../../../kernels/errors.js';
import { choice, count, type Parameters } from '../../../machines/setup.js';
import { checkPaths, type PlaneSlot } from '../checker-paths.js';
import type { WdmDesign, WdmLogic } from '../design.js';
import { SWEEPS } from '../events.js';
import { HopfieldNetwork, validWavelengths } from '../logic/hopfield.js';
import { MOST_CLASSES, type Ledger } from '../logic/ledger.js';
import { OutputLines } from '../logic/output-lines.js';

const MOST_NEURONS = 2 ** 18;

/** With these coefficients and two sweeps for each rank, the network must reach a rank-maximal fixed point. */
function mustSettle(parameters: Parameters): boolean {
  const {
    method,
    sweeps,
    classes,
    delayLines,
    requestWeight,
    conflictWeight,
    priorityWeight,
    delayWeight,
    ownDelayWeight,
  } = parameters;
  const isBalanced = [conflictWeight, priorityWeight, delayWeight, ownDelayWeight].every(
    (weight) => weight === 2 * requestWeight,
  );
  return method === 0 && isBalanced && sweeps >= 2 * classes * delayLines;
}

class Wopis implements WdmLogic, PlaneSlot {
  readonly settings: Int32Array;
  readonly wanted: Int32Array;
  readonly classOf: Int32Array;
  private readonly network: HopfieldNetwork;
  private readonly lines: OutputLines;

  constructor(
    private readonly ledger: Ledger,
    readonly parameters: Parameters,
  ) {
    this.settings = new Int32Array(ledger.channels);
    this.wanted = ledger.wanted;
    this.classOf = ledger.classOf;
    this.network = new HopfieldNetwork(parameters);
    this.lines = new OutputLines(ledger, parameters.delayLines);
  }

  isBooked(channel: number, delay: number): boolean {
    return this.lines.isBooked(channel, delay);
  }

  decide(): void {
    const { network, parameters } = this;
    const { meters } = this.ledger;
    network.load(this.wanted, this.classOf, this.lines);
    if (parameters.method === 0) {
      network.run(parameters.orderSeed + meters.slot);
      meters.gauge(SWEEPS, network.sweeps);
      network.read(this.settings);
    } else network.readSequentially(this.settings);
  }

  audit(): string | undefined {
    return checkPaths(this, this.settings, mustSettle(this.parameters));
  }

  carryOut(): void {
    const { ledger, settings, wanted } = this;
    const { wavelengths, innerWavelengths, delayLines } = this.parameters;
    for (let input = 0; input < settings.length; input++) {
      if (settings[input] >= 0) {
        const last = Math.floor(settings[input] / innerWavelengths) % wavelengths;
        const middle = Math.floor(settings[input] / innerWavelengths / wavelengths);
        const inner = settings[input] % innerWavelengths;
        const offset = inner - wanted[input];
        this.lines.enter(
          input,
          wanted[input] * wavelengths + last,
          ((offset % delayLines) + delayLines) % delayLines,
          middle * innerWavelengths + inner,
        );
      } else if (wanted[input] >= 0) ledger.drop(input, ledger.meters.slot, this.classOf[input]);
    }
    this.lines.deliver();
  }

  held(): number {
    return this.lines.held();
  }
}

export const wopisRhnn: WdmDesign = {
  id: 'wopis-rhnn',
  summary:
    'A ranked Hopfield network picks paths through a Clos plane with delay lines, by class and then delay.',
  guarantee: 'No contention, and maximal by rank. It is not optimal.',
  source: TIEN_KE,
  parameters: [
    count('fibres', 'the ports of a first or last element', 1, 32),
    count('wavelengths', 'the first elements, and the last', 1, 32),
    { ...count('middles', 'the middle elements', 1, 32), byDefault: ({ wavelengths }) => wavelengths },
    {
      ...count('innerWavelengths', 'the wavelengths inside the plane', 1, 32),
      byDefault: ({ fibres }) => fibres,
    },
    count('delayLines', 'the delays, from 0, behind a last element', 1, 32, 1),
    count('classes', 'the priorities, of which the largest is served first', 1, MOST_CLASSES, 2),
    {
      ...count('sweeps', 'the most in a slot', 1, 1024),
      byDefault: ({ classes, delayLines }) => 2 * classes * delayLines + 1,
      isLive: true,
    },
    ...[
      count('requestWeight', 'Q, which draws a packet to one path', 1, 1000, 1),
      count('conflictWeight', 'P, between paths that conflict', 0, 1000, 2),
      count('priorityWeight', 'R, which favours the higher class', 0, 1000, 2),
      count('delayWeight', 'B, which favours the shorter delay within a class', 0, 1000, 2),
      count('ownDelayWeight', "D, which favours the shorter of a packet's own delays", 0, 1000, 2),
      count('orderSeed', 'for the order of the updates', 0, 2 ** 30, 1),
      choice('method', 'the network, or the baseline of one packet after another', [
        'hopfield',
        'sequential',
      ]),
    ].map((spec) => ({ ...spec, isLive: true })),
  ],
  validate({ parameters }) {
    const { fibres, wavelengths, middles } = parameters;
    const counts = Array.from({ length: fibres }, (_, output) => validWavelengths(parameters, output).length);
    if (counts.includes(0))
      throw new InputError(`no inner wavelength reaches fibre ${counts.indexOf(0)}; raise innerWavelengths`);
    if (fibres * wavelengths ** 2 * middles * Math.max(...counts) > MOST_NEURONS)
      throw new InputError(`this plane needs more than ${MOST_NEURONS} neurons`);
  },
  hasTies: true,
  sample: { fibres: 2, wavelengths: 2, delayLines: 2 },
  rules: ({ delayLines }) => ({ mostSlots: delayLines - 1 }),
  create: (ledger, { parameters }) => new Wopis(ledger, parameters),
};

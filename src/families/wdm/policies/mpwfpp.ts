import { LIU } from '../../../contract/sources.js';
import { Assignment, type WeightedEdges } from '../../../kernels/assignment.js';
import { conversionIn, type Conversion } from '../conversion.js';
import { converting, type WdmDesign } from '../design.js';
import {
  INPUT_LINES,
  InputBufferedSwitch,
  OUTPUT_FIBRES,
  type ChannelMatcher,
} from '../logic/input-lines.js';

export class HeaviestMatcher implements ChannelMatcher {
  readonly promise = 'heaviest';
  private readonly assignment: Assignment;
  private readonly edges: WeightedEdges;

  constructor(
    private readonly conversion: Conversion,
    inputFibres: number,
    private readonly outputFibres: number,
  ) {
    const size = Math.max(inputFibres, outputFibres) * conversion.wavelengths;
    const most = inputFibres * outputFibres * conversion.reach.flat().length;
    this.assignment = new Assignment(size);
    this.edges = {
      start: new Int32Array(size),
      end: new Int32Array(size),
      column: new Int32Array(most),
      weight: new Float64Array(most),
    };
  }

  match(waiting: Int32Array, settings: Int32Array): void {
    const { edges, outputFibres, assignment } = this;
    const { wavelengths, reach } = this.conversion;
    for (let input = 0, count = 0; input < settings.length; input++) {
      edges.start[input] = count;
      for (let fibre = 0; fibre < outputFibres; fibre++) {
        if (waiting[input * outputFibres + fibre] === 0) continue;
        for (const to of reach[input % wavelengths]) {
          edges.column[count] = fibre * wavelengths + to;
          edges.weight[count++] = waiting[input * outputFibres + fibre];
        }
      }
      edges.end[input] = count;
    }
    assignment.solve(edges);
    for (let input = 0; input < settings.length; input++)
      settings[input] = assignment.edgeOf[input] < 0 ? -1 : edges.column[assignment.edgeOf[input]];
  }
}

export const mpwfpp: WdmDesign = {
  ...converting('mpwfpp', 'sets', 1024, [...INPUT_LINES, OUTPUT_FIBRES]),
  summary:
    'A maximum-weight matching of channels, for a WDM switch with many-exit delay lines at its inputs.',
  guarantee: 'Stable for every admissible load, given long enough lines with an exit in every slot.',
  source: LIU,
  hasTies: true,
  sample: { fibres: 3, wavelengths: 3, delaySlots: 6, conversion: '0,2 1 1,2' },
  rules: ({ delaySlots }) => ({ mostSlots: delaySlots }),
  create(ledger, setup) {
    const conversion = conversionIn(setup);
    return new InputBufferedSwitch(
      ledger,
      setup.parameters,
      conversion,
      new HeaviestMatcher(conversion, ledger.fibres, ledger.outputFibres),
    );
  },
};

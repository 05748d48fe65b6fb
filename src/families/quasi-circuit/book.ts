import { InputError, UnmetError } from '../../kernels/errors.js';
import { ceilTimes, requireRatio, toNumber } from '../../kernels/ratio.js';
import { loadOf, objectionToFlows, type LinkLoad, type RoutedFlows } from './admission.js';
import type { QuasiFlow } from './part.js';

/** The flows admitted to one switch, by pair. Link i is input i, and link N + j is output j. */
export class Book {
  private readonly pairs = new Map<number, RoutedFlows & { readonly asked: QuasiFlow }>();

  constructor(
    private readonly ports: number,
    private readonly lineCells: number,
    private readonly risk: number | undefined,
  ) {}

  list(): QuasiFlow[] {
    return [...this.pairs.values()].map(({ asked }) => asked);
  }

  /** Takes the place of the pair's earlier flows. Changes nothing if it throws. */
  reserve(asked: QuasiFlow): void {
    const { ports, lineCells, risk } = this;
    const { input, output, count = 1 } = asked;
    const pair = this.pairOf(input, output);
    const peak = ceilTimes(lineCells, requireRatio('the rate', asked.rate));
    const mean = asked.mean === undefined ? peak : lineCells * toNumber(requireRatio('the mean', asked.mean));
    if (mean > peak || peak > lineCells)
      throw new InputError('the mean must be at most the rate, and the rate at most 1');
    const wanted = { peak, mean, count, links: [input, ports + output], asked };
    const others = [...this.pairs].flatMap(([each, flows]) => (each === pair ? [] : flows));
    const refusal = objectionToFlows(wanted, others, {
      capacityOf: () => lineCells,
      nameOf: (link) => this.nameOf(link),
      risk,
    });
    if (refusal !== undefined) throw new UnmetError(refusal);
    this.pairs.set(pair, wanted);
  }

  release(input: number, output: number): void {
    if (!this.pairs.delete(this.pairOf(input, output)))
      throw new UnmetError(`input ${input} has no reservation for output ${output}`);
  }

  /** Row by row, in cells a frame. */
  policerRates(): Uint32Array {
    const rates = new Uint32Array(this.ports ** 2);
    for (const [pair, { peak, count }] of this.pairs) rates[pair] = Math.min(this.lineCells, peak * count);
    return rates;
  }

  loads(): LinkLoad[] {
    const flows = [...this.pairs.values()];
    return Array.from({ length: 2 * this.ports }, (_, link) => loadOf(link, this.lineCells, flows));
  }

  nameOf(link: number): string {
    return `${link < this.ports ? 'input' : 'output'} ${link % this.ports}`;
  }

  private pairOf(input: number, output: number): number {
    if (Math.max(input, output) >= this.ports)
      throw new InputError(`the ports are 0 to ${this.ports - 1}, not ${Math.max(input, output)}`);
    return input * this.ports + output;
  }
}

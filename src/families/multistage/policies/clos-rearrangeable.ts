import { SlotTable } from '../../../kernels/slot-table.js';
import { frameRates } from '../../crossbar/policies/bvn-framed.js';
import { padRates } from '../../crossbar/policies/bvn.js';
import { closSettings, closWiring, type ClosShape } from '../clos.js';
import { Switchboard, type ClosMethod, type Routing } from '../router.js';
import type { Settings } from '../wiring.js';

/** Row i, column m: the last-stage switch that first-stage switch i reaches through middle m, or -1. */
export function leeHwangCarpinelli(
  counts: readonly (readonly number[])[],
  middles: number,
): { rows: number[][]; swaps: number } {
  const rows = padRates(counts, middles).map((row) =>
    row.flatMap((count, last) => new Array<number>(count).fill(last)),
  );
  let swaps = 0;
  for (let symbol = 0; symbol < rows.length; symbol++) {
    const tally = new Int32Array(middles);
    for (const row of rows) row.forEach((each, column) => (tally[column] += Number(each === symbol)));
    for (let crowded; (crowded = tally.findIndex((count) => count > 1)) >= 0;) {
      const bare = tally.indexOf(0);
      for (let wanted = symbol, last = -1; wanted <= symbol; swaps++) {
        last = rows.findIndex((row, index) => index !== last && row[crowded] === wanted);
        const row = rows[last];
        [row[crowded], row[bare]] = [row[bare], row[crowded]];
        wanted = row[crowded];
      }
      tally[crowded]--;
      tally[bare]++;
    }
  }
  const real = counts.map((row) => [...row]);
  return { rows: rows.map((row, first) => row.map((last) => (real[first][last]-- > 0 ? last : -1))), swaps };
}

/** A middle switch is a slot of a table between the outer switches. A new connection may move others. */
export class RearrangeableClosRouter extends Switchboard {
  readonly middleOf: Int32Array;
  /** The inputs whose connections the last one moved. */
  moved: number[] = [];
  private table: SlotTable;

  constructor(
    private readonly shape: ClosShape,
    private readonly method: ClosMethod,
  ) {
    super(closWiring(shape));
    this.middleOf = new Int32Array(shape.ports);
    this.table = new SlotTable(shape.ports / shape.edgePorts, shape.middles);
  }

  override route(outputs: Int32Array, favoured?: number): Routing {
    if (this.method === 'slepian-duguid') return super.route(outputs, favoured);
    const { edgePorts, middles } = this.shape;
    const size = this.table.ports;
    const counts = Array.from({ length: size }, () => new Array<number>(size).fill(0));
    outputs.forEach((output, input) => {
      if (output >= 0) counts[this.outer(input)][this.outer(output)]++;
    });
    if (this.method === 'bvn-framed') this.table = frameRates(counts, middles);
    else {
      const { rows } = leeHwangCarpinelli(counts, middles);
      this.table = SlotTable.of(rows[0].map((_, middle) => rows.map((row) => row[middle])));
    }
    this.outputs.set(outputs);
    for (let first = 0; first < size; first++) {
      const unused = Array.from({ length: middles }, (_, middle) => this.table.outputOf(middle, first));
      for (let input = first * edgePorts; input < (first + 1) * edgePorts; input++) {
        if (outputs[input] >= 0)
          unused[(this.middleOf[input] = unused.indexOf(this.outer(outputs[input])))] = -1;
      }
    }
    return { rounds: [this.round()], refusals: [] };
  }

  protected takePath(input: number, output: number): undefined {
    const { edgePorts } = this.shape;
    const { slot, exchanged, moves } = this.table.add(this.outer(input), this.outer(output));
    this.moved = moves.map(({ input: first, from }) => {
      let owner = first * edgePorts;
      while (this.outputs[owner] < 0 || this.middleOf[owner] !== from) owner++;
      return owner;
    });
    for (const owner of this.moved) this.middleOf[owner] = this.middleOf[owner] === slot ? exchanged : slot;
    this.middleOf[input] = slot;
    return undefined;
  }

  protected freePath(input: number): void {
    this.table.clear(this.middleOf[input], this.outer(input));
  }

  protected settings(): Settings {
    return closSettings(this.shape, this.wiring, this.outputs, this.middleOf);
  }

  private outer(port: number): number {
    return Math.floor(port / this.shape.edgePorts);
  }
}

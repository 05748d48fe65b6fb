import { lineNumbers, sorterStages, type Comparator } from '../../../kernels/comparators.js';
import type { Router, Routing } from '../router.js';
import { restingSettings, setSwap, WiringBuilder, type Wiring } from '../wiring.js';
import { banyanFactors } from './banyan.js';
import { DigitStages } from './x2-2x.js';

/** A sorter packs the cells onto the top lines in order of output, and such cells never meet in a banyan. */
export class BatcherBanyanRouter implements Router {
  readonly wiring: Wiring;
  readonly sorter: Comparator[][];
  private readonly comparators: { readonly lines: Comparator; readonly firstLink: number }[];
  private readonly banyan: DigitStages;

  constructor(ports: number) {
    const factors = banyanFactors('a Batcher-banyan network', ports);
    const builder = new WiringBuilder(ports);
    const links = builder.entries();
    this.sorter = sorterStages(lineNumbers(ports));
    const top = (lines: Comparator): number => Math.min(...lines);
    this.comparators = this.sorter.flatMap((comparators, stage) =>
      comparators
        .toSorted((a, b) => top(a) - top(b))
        .map((lines) => ({
          lines,
          firstLink: builder.addInPlace(stage, links, [top(lines), Math.max(...lines)]).firstLink,
        })),
    );
    this.banyan = new DigitStages(builder, links, factors, false, this.sorter.length);
    this.wiring = builder.finish(links);
  }

  route(outputs: Int32Array): Routing {
    const { ports, links } = this.wiring;
    const settings = restingSettings(this.wiring);
    const keys = outputs.map((output) => (output < 0 ? ports : output));
    for (const {
      lines: [low, high],
      firstLink,
    } of this.comparators) {
      if (keys[low] <= keys[high]) continue;
      [keys[low], keys[high]] = [keys[high], keys[low]];
      setSwap(settings, firstLink, 1);
    }
    const owners = new Int32Array(links).fill(-1);
    for (let line = 0; line < ports && keys[line] < ports; line++) {
      const conflict = this.banyan.steer(settings, owners, line, line, keys[line]);
      if (conflict !== undefined) throw new RangeError(`sorted cells met in the banyan: ${conflict}`);
    }
    return { rounds: [{ outputs: outputs.slice(), settings }], refusals: [] };
  }
}

import { requirePowerOfTwo } from '../../../kernels/sizes.js';
import { Switchboard } from '../router.js';
import {
  restingSettings,
  setSwap,
  transposed,
  WiringBuilder,
  type Settings,
  type Wiring,
} from '../wiring.js';
import { addBenes } from './benes.js';

function cantorWiring(ports: number, planes: number): Wiring {
  const builder = new WiringBuilder(ports);
  const entries = transposed(builder.addStage(0, builder.entries(), 1, planes), ports);
  const exits = Array.from({ length: planes }, (_, plane) =>
    addBenes(builder, entries.slice(plane * ports, (plane + 1) * ports), 1),
  );
  return builder.finish(builder.addStage(2 * Math.log2(ports), transposed(exits.flat(), planes), planes, 1));
}

/** Benes planes behind selectors. A new connection searches the free links, and moves nothing. */
export class CantorRouter extends Switchboard {
  private readonly levels: number;
  private readonly current: Settings;
  private readonly isBusy: Uint8Array;
  /** The links that each input's connection holds. */
  private readonly paths: number[][];

  constructor(
    private readonly ports: number,
    private readonly planes: number,
  ) {
    const levels = requirePowerOfTwo('a Cantor network', ports);
    super(cantorWiring(ports, planes));
    this.levels = levels;
    this.current = restingSettings(this.wiring);
    this.isBusy = new Uint8Array(this.wiring.links);
    this.paths = Array.from({ length: ports }, () => []);
  }

  protected takePath(input: number, output: number): string | undefined {
    const { ports, planes, levels, current } = this;
    for (let plane = 0; plane < planes; plane++) {
      const firstLink = ports * (1 + planes + plane * (2 * levels - 1));
      if (!this.search(firstLink, 0, input, output, this.paths[input])) continue;
      const [entry, exit] = [ports + input * planes + plane, this.wiring.exits[output]];
      current[entry] = 0;
      current[exit] = plane;
      this.paths[input].push(entry, exit);
      for (const link of this.paths[input]) this.isBusy[link] = 1;
      return undefined;
    }
    return `every path from input ${input} to output ${output} has a busy link, in each of ${planes} planes; ${levels} would never block`;
  }

  protected freePath(input: number): void {
    const path = this.paths[input];
    for (const link of path) this.isBusy[link] = 0;
    for (const selected of path.slice(-2)) this.current[selected] = -1;
    path.length = 0;
  }

  protected settings(): Settings {
    return this.current.slice();
  }

  /** Choosing a half of the block fixes one link on the way in and one on the way out. Sets the path that it finds. */
  private search(firstLink: number, level: number, from: number, to: number, path: number[]): boolean {
    const { ports, levels, isBusy, current } = this;
    const size = ports >> level;
    const entry = firstLink + level * ports + (from & ~1);
    if (size === 2) {
      setSwap(current, entry, (from ^ to) & 1);
      return true;
    }
    const exitStage = firstLink + (2 * levels - 2 - level) * ports;
    for (let half = 0; half < 2; half++) {
      const block = (from & -size) + half * (size >> 1);
      const innerTo = block + ((to & (size - 1)) >> 1);
      const outward = exitStage - ports + innerTo;
      if (isBusy[entry + half] || isBusy[outward]) continue;
      if (!this.search(firstLink, level + 1, block + ((from & (size - 1)) >> 1), innerTo, path)) continue;
      setSwap(current, entry, (from & 1) ^ half);
      setSwap(current, exitStage + (to & ~1), (to & 1) ^ half);
      path.push(entry + half, outward);
      return true;
    }
    return false;
  }
}

import { requirePowerOfTwo } from '../../../kernels/sizes.js';
import type { Router, Routing } from '../router.js';
import { setSwap, WiringBuilder, type Settings, type Wiring } from '../wiring.js';

/**
 * Adds 2 log N - 1 stages behind `entries`. Outlet x of stage s is the link s × N + x after the first that this adds.
 * Each block of a stage is a smaller Benes network, the upper one first.
 */
export function addBenes(builder: WiringBuilder, entries: readonly number[], firstStage: number): number[] {
  const ports = entries.length;
  let stage = firstStage;
  let lines = builder.addStage(stage++, entries, 2, 2, true);
  const addAfter = (size: number, source: (place: number) => number): void => {
    const inlets = lines.map((_, line) => lines[line - (line % size) + source(line % size)]);
    lines = builder.addStage(stage++, inlets, 2, 2, true);
  };
  for (let size = ports; size > 2; size /= 2)
    addAfter(size, (place) => ((2 * place) % size) + Number(2 * place >= size));
  for (let size = 4; size <= ports; size *= 2)
    addAfter(size, (place) => (place >> 1) + (place & 1) * (size / 2));
  return lines;
}

/** The looping algorithm, a level at a time. */
export class BenesRouter implements Router {
  readonly wiring: Wiring;
  private readonly levels: number;
  /** The line that each line must reach, within its block, at this level and the next. */
  private targets: Int32Array;
  private inner: Int32Array;
  private readonly sources: Int32Array;
  private readonly halves: Int8Array;

  constructor(private readonly ports: number) {
    this.levels = requirePowerOfTwo('a Benes network', ports);
    const builder = new WiringBuilder(ports);
    this.wiring = builder.finish(addBenes(builder, builder.entries(), 0));
    [this.targets, this.inner, this.sources] = [0, 1, 2].map(() => new Int32Array(ports));
    this.halves = new Int8Array(ports);
  }

  route(outputs: Int32Array): Routing {
    const settings = new Int16Array(this.wiring.links).fill(-1, 0, this.ports);
    this.routeInto(outputs, settings);
    return { rounds: [{ outputs: outputs.slice(), settings }], refusals: [] };
  }

  routeInto(outputs: Int32Array, settings: Settings): void {
    const { ports, levels } = this;
    this.complete(outputs);
    for (let level = 0; level < levels - 1; level++) {
      this.colour();
      const { targets, inner, halves } = this;
      const size = ports >> level;
      const [entry, exit] = [(1 + level) * ports, (2 * levels - 1 - level) * ports];
      for (let line = 0; line < ports; line++) {
        const half = halves[line];
        const target = targets[line];
        settings[entry + (line & ~1) + half] = line & 1;
        settings[exit + target] = half;
        const block = (line & -size) + half * (size >> 1);
        inner[block + ((line & (size - 1)) >> 1)] = block + ((target & (size - 1)) >> 1);
      }
      this.targets = inner;
      this.inner = targets;
    }
    for (let line = 0; line < ports; line += 2)
      setSwap(settings, levels * ports + line, this.targets[line] & 1);
  }

  /** Pairs the idle inputs with the idle outputs, so that every loop closes. */
  private complete(outputs: Int32Array): void {
    const { ports, targets, halves: isTaken } = this;
    isTaken.fill(0);
    for (let input = 0; input < ports; input++) if (outputs[input] >= 0) isTaken[outputs[input]] = 1;
    for (let input = 0, spare = -1; input < ports; input++) {
      if (outputs[input] < 0) while (isTaken[++spare]);
      targets[input] = outputs[input] < 0 ? spare : outputs[input];
    }
  }

  /** Connections that share a first-stage or a last-stage element take different halves. */
  private colour(): void {
    const { ports, targets, sources, halves } = this;
    for (let line = 0; line < ports; line++) sources[targets[line]] = line;
    halves.fill(-1);
    for (let start = 0; start < ports; start += 2) {
      for (let line = start; halves[line] < 0; line = sources[targets[line ^ 1] ^ 1]) {
        halves[line] = 0;
        halves[line ^ 1] = 1;
      }
    }
  }
}

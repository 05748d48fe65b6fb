import { countOf, type Element, type Links, type OutputOf, type Packet } from '../element.js';
import type { Splitting } from '../part.js';
import { SharedMemory } from './qc-switch.js';

export interface ClosShape {
  /** The ports of each outer switch, and so the number of middle ones. */
  readonly edgePorts: number;
  readonly edgeSwitches: number;
}

/** A board may change its splitting between two frames, since the counters start afresh in each. */
export interface Splitter {
  splitting: Splitting;
}

/** What the links into and out of the middle stage must carry. */
export function closCapacity(
  { edgePorts, edgeSwitches }: ClosShape,
  outerCells: number,
  splitting: Splitting,
): number {
  return outerCells + (splitting === 'per-pair' ? edgePorts ** 2 * edgeSwitches : edgeSwitches - 1);
}

/** Three stages. The first deals packets round the middle switches, and from there the path is forced. */
export class Clos implements Element {
  readonly delayFrames: number;
  readonly keepsOrder = false;
  private readonly first: Element[];
  private readonly middle: Element[];
  private readonly third: Element[];
  private readonly counters = new Map<number, number>();

  /** The middle switches must all delay every pair by the same number of frames. */
  constructor(
    private readonly shape: ClosShape,
    splitter: Splitter,
    { outer, inner }: { outer: Links; inner: Links },
    outputOf: OutputOf,
    createMiddle: (outputOf: OutputOf) => Element,
  ) {
    const { edgePorts, edgeSwitches } = shape;
    const thirdOf: OutputOf = (packet) => Math.floor(outputOf(packet) / edgePorts);
    const deal = (edge: number, packet: Packet, input: number): number => {
      const isPerPair = splitter.splitting === 'per-pair';
      const from = edge * edgePorts + (isPerPair ? input : 0);
      const key = from * edgePorts * edgeSwitches + (isPerPair ? outputOf(packet) : thirdOf(packet));
      const count = (this.counters.get(key) ?? 0) + 1;
      this.counters.set(key, count);
      return count % edgePorts;
    };
    const edgeLinks = (links: Links): Links[] => new Array<Links>(edgePorts).fill(links);
    this.first = Array.from(
      { length: edgeSwitches },
      (_, edge) => new SharedMemory(edgeLinks(inner), (packet, input) => deal(edge, packet, input)),
    );
    this.middle = Array.from({ length: edgePorts }, () => createMiddle(thirdOf));
    this.third = Array.from(
      { length: edgeSwitches },
      () => new SharedMemory(edgeLinks(outer), (packet) => outputOf(packet) % edgePorts),
    );
    this.delayFrames = 2 + this.middle[0].delayFrames;
  }

  step(inputs: readonly (readonly Packet[])[]): Packet[][] {
    const { edgePorts } = this.shape;
    this.counters.clear();
    const dealt = this.first.map((element, edge) =>
      element.step(inputs.slice(edge * edgePorts, (edge + 1) * edgePorts)),
    );
    const crossed = this.middle.map((element, middle) =>
      element.step(dealt.map((outputs) => outputs[middle])),
    );
    return this.third.flatMap((element, edge) => element.step(crossed.map((outputs) => outputs[edge])));
  }

  heldPackets(): number {
    return [...this.first, ...this.middle, ...this.third].reduce(
      (total, element) => total + element.heldPackets(),
      0,
    );
  }
}

/** Holds each output's frame for one more, and sends it in order. */
export class Resequenced implements Element {
  readonly delayFrames: number;
  readonly keepsOrder = true;
  private held: Packet[][] | undefined;

  constructor(private readonly inside: Element) {
    this.delayFrames = inside.delayFrames + 1;
  }

  step(inputs: readonly (readonly Packet[])[]): Packet[][] {
    const leaving = this.held ?? inputs.map(() => []);
    this.held = this.inside.step(inputs).map((packets) => packets.sort((a, b) => a.serial - b.serial));
    return leaving;
  }

  heldPackets(): number {
    return this.inside.heldPackets() + countOf(this.held ?? []);
  }
}

// Four ways to build one frame-preserving switch. Each takes a `Links` for every output.
import { Decomposition } from '../../../kernels/decomposition.js';
import { SparseMatrix } from '../../../kernels/sparse-matrix.js';
import {
  countOf,
  emptyFrames,
  inArrivalOrder,
  type Element,
  type Links,
  type OutputOf,
  type Packet,
} from '../element.js';

type Frames = readonly (readonly Packet[])[];

/** Writes a frame into one half of its memory while it reads the last from the other. */
export class SharedMemory implements Element {
  readonly delayFrames = 1;
  readonly keepsOrder = true;
  private stored: Packet[][];

  constructor(
    private readonly links: readonly Links[],
    private readonly outputOf: (packet: Packet, input: number) => number,
  ) {
    this.stored = emptyFrames(links.length);
  }

  step(inputs: Frames): Packet[][] {
    const { stored: leaving, links } = this;
    const written = emptyFrames(links.length);
    inArrivalOrder(inputs, (packet, input) => written[this.outputOf(packet, input)].push(packet));
    this.stored = written.map((packets, output) => links[output].carry(packets));
    return leaving;
  }

  heldPackets(): number {
    return countOf(this.stored);
  }
}

/** A buffer for each pair. An output empties its column one input after another. */
class CrosspointBuffers implements Element {
  readonly delayFrames = 1;
  readonly keepsOrder = true;
  private columns: Packet[][][];

  constructor(
    private readonly links: readonly Links[],
    private readonly outputOf: OutputOf,
  ) {
    this.columns = links.map(() => []);
  }

  step(inputs: Frames): Packet[][] {
    const leaving = this.columns.map((column, output) => this.links[output].carry(column.flat()));
    this.columns = this.links.map(() => emptyFrames(inputs.length));
    inputs.forEach((packets, input) => {
      for (const packet of packets) this.columns[this.outputOf(packet)][input].push(packet);
    });
    return leaving;
  }

  heldPackets(): number {
    return countOf(this.columns.flat());
  }
}

/**
 * Centre k meets input and output (frame − k) mod N. It fills one block of bins for N frames from its meeting with
 * input 0, and empties it in the next N. So every packet from i to j takes N + j − i frames.
 */
class LoadBalanced implements Element {
  readonly delayFrames: number;
  readonly keepsOrder = true;
  /** By centre, block and output. */
  private readonly bins: Packet[][][][];
  private frame = 0;

  constructor(
    private readonly links: readonly Links[],
    private readonly outputOf: OutputOf,
  ) {
    this.delayFrames = 2 * links.length - 1;
    this.bins = links.map(() => [emptyFrames(links.length), emptyFrames(links.length)]);
  }

  step(inputs: Frames): Packet[][] {
    const { links } = this;
    const ports = links.length;
    const leaving = emptyFrames(ports);
    this.bins.forEach((blocks, centre) => {
      const localFrame = (this.frame + 2 * ports - centre) % (2 * ports);
      const port = localFrame % ports;
      const [filling, emptying] = localFrame < ports ? blocks : [blocks[1], blocks[0]];
      for (const packet of inputs[port]) filling[this.outputOf(packet)].push(packet);
      if (port === ports - 1) filling.forEach((bin, output) => (filling[output] = links[output].carry(bin)));
      [leaving[port], emptying[port]] = [emptying[port], []];
    });
    this.frame++;
    return leaving;
  }

  heldPackets(): number {
    return countOf(this.bins.flat(2));
  }
}

/** Decomposes a frame's counts into permutations, and plays them through a crossbar in the next. */
class InputBuffered implements Element {
  readonly delayFrames = 1;
  readonly keepsOrder = true;
  private readonly decomposition: Decomposition;
  /** Row by row. */
  private queues: Packet[][] = [];

  constructor(
    private readonly links: readonly Links[],
    private readonly outputOf: OutputOf,
  ) {
    this.decomposition = new Decomposition(links.length);
  }

  step(inputs: Frames): Packet[][] {
    const { queues, links } = this;
    const ports = links.length;
    const leaving = emptyFrames(ports);
    const counts = SparseMatrix.fromDense(
      ports,
      queues.map((packets) => packets.length),
    );
    this.decomposition.peel(counts, (slots, outputs) => {
      outputs.forEach((output, input) => {
        for (const packet of queues[input * ports + output].splice(0, slots)) leaving[output].push(packet);
      });
    });
    this.queues = emptyFrames(ports * ports);
    inputs.forEach((packets, input) => {
      for (const packet of packets) this.queues[input * ports + this.outputOf(packet)].push(packet);
    });
    return leaving.map((packets, output) => links[output].carry(packets));
  }

  heldPackets(): number {
    return countOf(this.queues);
  }
}

const ELEMENTS = {
  'shared-memory': SharedMemory,
  crosspoint: CrosspointBuffers,
  'load-balanced': LoadBalanced,
  'input-buffered': InputBuffered,
};

export type ElementKind = keyof typeof ELEMENTS;
export const ELEMENT_KINDS = Object.keys(ELEMENTS) as ElementKind[];

/** It has as many inputs as outputs. */
export function createElement(kind: ElementKind, links: readonly Links[], outputOf: OutputOf): Element {
  return new ELEMENTS[kind](links, outputOf);
}

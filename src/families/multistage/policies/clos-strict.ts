import { closSettings, closWiring, type ClosShape } from '../clos.js';
import { Switchboard } from '../router.js';
import type { Settings } from '../wiring.js';

/** Gives each connection the first middle switch that is free towards both its outer ones, and never moves it. */
export class StrictClosRouter extends Switchboard {
  readonly middleOf: Int32Array;
  /** At outer switch × middles + middle. */
  private readonly isBusyIn: Uint8Array;
  private readonly isBusyOut: Uint8Array;

  constructor(private readonly shape: ClosShape) {
    super(closWiring(shape));
    const { ports, edgePorts, middles, lastPorts } = shape;
    this.middleOf = new Int32Array(ports);
    this.isBusyIn = new Uint8Array((ports / edgePorts) * middles);
    this.isBusyOut = new Uint8Array((ports / lastPorts) * middles);
  }

  protected takePath(input: number, output: number): string | undefined {
    const { edgePorts, middles, lastPorts } = this.shape;
    const [first, last] = [Math.floor(input / edgePorts), Math.floor(output / lastPorts)];
    for (let middle = 0; middle < middles; middle++) {
      if (this.isBusyIn[first * middles + middle] || this.isBusyOut[last * middles + middle]) continue;
      this.middleOf[input] = middle;
      this.mark(input, output, 1);
      return undefined;
    }
    return (
      `each of the ${middles} middle switches has a busy link from first-stage switch ${first} or to last-stage ` +
      `switch ${last}; ${edgePorts + lastPorts - 1} would never block`
    );
  }

  protected freePath(input: number, output: number): void {
    this.mark(input, output, 0);
  }

  protected settings(): Settings {
    return closSettings(this.shape, this.wiring, this.outputs, this.middleOf);
  }

  private mark(input: number, output: number, isBusy: number): void {
    const { edgePorts, middles, lastPorts } = this.shape;
    this.isBusyIn[Math.floor(input / edgePorts) * middles + this.middleOf[input]] = isBusy;
    this.isBusyOut[Math.floor(output / lastPorts) * middles + this.middleOf[input]] = isBusy;
  }
}

export type Request = { connect: [number, number] } | { release: number };

/**
 * Requests whose last one blocks with a middle switch too few. The first switch's other inputs take the low
 * middles and the last switch's other outputs the high ones, pushed there by connections that then leave.
 * Undefined if the fabric has too few outer switches for that.
 */
export function blockingRequests({ ports, edgePorts, lastPorts }: ClosShape): Request[] | undefined {
  if (edgePorts < 2 || lastPorts < 2 || ports / edgePorts < lastPorts || ports / lastPorts <= edgePorts - 1)
    return undefined;
  const others = (count: number): number[] => Array.from({ length: count - 1 }, (_, index) => index + 1);
  const high = others(lastPorts).flatMap((first): Request[] => {
    const fillers = others(edgePorts).map((port) => first * edgePorts + port);
    return [
      ...fillers.map((input, index): Request => ({ connect: [input, (index + 1) * lastPorts] })),
      { connect: [first * edgePorts, first] },
      ...fillers.map((input) => ({ release: input })),
    ];
  });
  const low = others(edgePorts).map((input): Request => ({ connect: [input, input * lastPorts] }));
  return [...high, ...low, { connect: [0, 0] }];
}

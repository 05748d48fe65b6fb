// Judges a run by what went in and came out. It imports types alone, so that it cannot share a mistake with a switch.
import type { Packet } from './element.js';

export interface FlowPromise {
  /** The most that it sends in a frame. */
  readonly cells: number;
  readonly mostFrames: number;
}

const MOST_VIOLATIONS = 20;

export class FlowChecker {
  readonly violations: string[] = [];
  /** For each flow, the frames that its packets take. */
  readonly delays: (number | null)[];
  deliveredCells = 0;
  private readonly inside = new Map<number, Packet>();
  private readonly lastSerials: number[];

  constructor(
    private readonly flows: readonly FlowPromise[],
    private readonly isOrderPromised: boolean,
  ) {
    this.delays = flows.map(() => null);
    this.lastSerials = flows.map(() => -1);
  }

  sent(packet: Packet): void {
    this.inside.set(packet.serial, packet);
  }

  /** One link's packets in one frame. */
  carried(link: string, capacity: number, frame: number, packets: readonly Packet[]): void {
    if (packets.length > capacity)
      this.fail(frame, `${link} carries ${packets.length} cells, and has room for ${capacity}`);
    const counts = new Map<number, number>();
    for (const { flow } of packets) counts.set(flow, (counts.get(flow) ?? 0) + 1);
    for (const [flow, cells] of counts)
      if (cells > this.flows[flow].cells)
        this.fail(
          frame,
          `flow ${flow} has ${cells} cells on ${link}, over its rate of ${this.flows[flow].cells}`,
        );
  }

  delivered(frame: number, output: number, { serial }: Packet): void {
    const packet = this.inside.get(serial);
    if (!packet) {
      this.fail(frame, `packet ${serial} leaves, but is not inside`);
      return;
    }
    const { flow, arrivalFrame } = packet;
    const frames = frame - arrivalFrame;
    const usual = (this.delays[flow] ??= frames);
    if (output !== packet.output)
      this.fail(frame, `packet ${serial} leaves by ${output}, not ${packet.output}`);
    if (frames !== usual)
      this.fail(frame, `packet ${serial} of flow ${flow} took ${frames} frames, and others ${usual}`);
    if (frames > this.flows[flow].mostFrames)
      this.fail(frame, `packet ${serial} took ${frames} frames, over ${this.flows[flow].mostFrames}`);
    if (this.isOrderPromised && serial < this.lastSerials[flow])
      this.fail(frame, `packet ${serial} of flow ${flow} is out of order`);
    this.lastSerials[flow] = serial;
    this.inside.delete(serial);
    this.deliveredCells++;
  }

  /** Once everything has had time to leave. Returns the cells lost. */
  finish(frame: number, isLossAllowed: boolean): number {
    const { size } = this.inside;
    if (size > 0 && !isLossAllowed)
      this.fail(
        frame,
        `${size} packets never left, the first from frame ${[...this.inside.values()][0].arrivalFrame}`,
      );
    return size;
  }

  private fail(frame: number, message: string): void {
    if (this.violations.length < MOST_VIOLATIONS) this.violations.push(`frame ${frame}: ${message}`);
  }
}

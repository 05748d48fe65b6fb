// What every quasi-circuit switch is: a frame of packets on each input in, a frame on each output out.

export interface Packet {
  /** Rises in order of arrival, so it also gives a flow's order. */
  readonly serial: number;
  readonly flow: number;
  readonly arrivalFrame: number;
  /** Where it enters and leaves a single switch. In a network, its flow's route decides. */
  readonly input: number;
  readonly output: number;
}

export type OutputOf = (packet: Packet) => number;

export interface Element {
  /** Each pair's packets are all delayed by the same number of frames, which is at most this. */
  readonly delayFrames: number;
  /** Whether a pair's packets also keep their order within a frame. */
  readonly keepsOrder: boolean;
  step(inputs: readonly (readonly Packet[])[]): Packet[][];
  heldPackets(): number;
}

/** A class of links with one capacity, and what they have been asked to carry. */
export class Links {
  /** The most that any was offered in one frame. */
  peakCells = 0;
  droppedCells = 0;

  constructor(public capacity: number) {}

  /** Cuts a frame down to what fits. */
  carry(packets: Packet[]): Packet[] {
    this.peakCells = Math.max(this.peakCells, packets.length);
    this.droppedCells += Math.max(0, packets.length - this.capacity);
    return packets.length > this.capacity ? packets.slice(0, this.capacity) : packets;
  }
}

export function emptyFrames(count: number): Packet[][] {
  return Array.from({ length: count }, () => []);
}

export function countOf(frames: readonly (readonly Packet[])[]): number {
  return frames.reduce((total, packets) => total + packets.length, 0);
}

/** Visits packets as they come in time: the first of each input, then the second of each, and so on. */
export function inArrivalOrder(
  inputs: readonly (readonly Packet[])[],
  visit: (packet: Packet, input: number) => void,
): void {
  const longest = inputs.reduce((most, packets) => Math.max(most, packets.length), 0);
  for (let place = 0; place < longest; place++) {
    for (let input = 0; input < inputs.length; input++)
      if (place < inputs[input].length) visit(inputs[input][place], input);
  }
}

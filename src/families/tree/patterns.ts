import type { Random } from '../../kernels/random.js';

/** Gives one slot's packets to `offer`. */
export type PacketSource = (offer: (input: number, output: number) => void) => void;

/** A Poisson number of packets at each input, each for a uniform output. */
export function poissonPackets(ports: number, load: number, random: Random): PacketSource {
  const threshold = Math.exp(-load);
  return (offer) => {
    for (let input = 0; input < ports; input++) {
      for (let product = random.unit(); product > threshold; product *= random.unit())
        offer(input, random.below(ports));
    }
  };
}

/** The chance that a burst ends after a packet, and that an idle input starts one. */
export function burstChances(load: number, meanBurst: number): { ends: number; starts: number } {
  const ends = 1 / meanBurst;
  return { ends, starts: (load * ends) / (1 - load + load * ends) };
}

/** One packet a slot to one output while a burst lasts. The next may start at once. */
export function onOffPackets(ports: number, load: number, meanBurst: number, random: Random): PacketSource {
  const { ends, starts } = burstChances(load, meanBurst);
  const outputs = new Int32Array(ports).fill(-1);
  return (offer) => {
    for (let input = 0; input < ports; input++) {
      if (outputs[input] < 0 && random.unit() < starts) outputs[input] = random.below(ports);
      if (outputs[input] < 0) continue;
      offer(input, outputs[input]);
      if (random.unit() < ends) outputs[input] = -1;
    }
  };
}

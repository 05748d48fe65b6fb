// Pushes tokens through a fabric's elements. It shares no code with what sets them.
import type { TdmFabric } from './policies/symmetric-tdm.js';

/** Where each input comes out, in each slot. */
export function followTokens({ ports, factors, settings }: TdmFabric): number[][] {
  return settings.map((stages) =>
    Array.from({ length: ports }, (_, input) => {
      let [line, below] = [input, 1];
      factors.forEach((factor, stage) => {
        const digit = Math.floor(line / below) % factor;
        const element = Math.floor(line / below / factor) * below + (line % below);
        line += below * (((stages[stage][element] + factor - digit) % factor) - digit);
        below *= factor;
      });
      return line;
    }),
  );
}

/** What keeps these from being N matchings that together join every pair, if anything does. */
export function checkCycle(outputs: readonly (readonly number[])[]): string | undefined {
  const ports = outputs.length;
  for (let port = 0; port < ports; port++) {
    const lacking = (reached: readonly number[]): number => {
      const seen = new Set(reached);
      return outputs.findIndex((_, output) => !seen.has(output));
    };
    if (outputs[port].length !== ports || lacking(outputs[port]) >= 0)
      return `slot ${port} is not a permutation`;
    const missed = lacking(outputs.map((slot) => slot[port]));
    if (missed >= 0) return `input ${port} never meets output ${missed}`;
  }
  return undefined;
}

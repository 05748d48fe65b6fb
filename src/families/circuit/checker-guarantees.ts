// The promises of particular algorithms. Like checker.ts, this imports types alone.
import type { Plane } from '../../contract/schedule.js';

/** A proven planner's plane against its K and W. */
export function checkWorstCase(
  plane: Plane,
  reconfigSlots: number,
  limit: { readonly configurations: number; readonly dataSlots: number },
): string[] {
  if ('circuits' in plane) {
    const deadline = reconfigSlots * limit.configurations + limit.dataSlots;
    const late = plane.circuits.find(({ start, slots }) => start + slots > deadline);
    return late
      ? [`the circuit from ${late.input} to ${late.output} ends after the bound of ${deadline} slots`]
      : [];
  }
  const count = plane.configurations.length;
  const slots = plane.configurations.reduce((total, configuration) => total + configuration.slots, 0);
  return [
    ...(count > limit.configurations
      ? [`${count} configurations exceed the bound of ${limit.configurations}`]
      : []),
    ...(slots > limit.dataSlots ? [`${slots} slots of data exceed the bound of ${limit.dataSlots}`] : []),
  ];
}

/** That the configurations are full permutations and no two share a pair. */
export function checkDisjoint(configurations: readonly { outputs: readonly number[] }[]): string[] {
  const seen = new Set<number>();
  for (const [index, { outputs }] of configurations.entries()) {
    for (const [input, output] of outputs.entries()) {
      if (output < 0) return [`configuration ${index} leaves input ${input} idle`];
      if (seen.has(input * outputs.length + output)) return [`input ${input} meets output ${output} twice`];
      seen.add(input * outputs.length + output);
    }
  }
  return [];
}

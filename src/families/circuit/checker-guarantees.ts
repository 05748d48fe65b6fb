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

/** That the parts, given row by row, are a sparse and even split of the demand, as LESS promises. */
export function checkSplit(ports: number, demand: Float64Array, parts: readonly Float64Array[]): string[] {
  const violations: string[] = [];
  const lineSums = (cells: Float64Array): Float64Array => {
    const sums = new Float64Array(2 * ports);
    cells.forEach((value, pair) => {
      sums[Math.floor(pair / ports)] += value;
      sums[ports + (pair % ports)] += value;
    });
    return sums;
  };
  if (parts.some((part) => part.some((value) => !Number.isInteger(value) || value < 0))) {
    violations.push('a part has a negative or fractional entry');
  }
  if (demand.some((value, pair) => parts.reduce((total, part) => total + part[pair], 0) !== value)) {
    violations.push('the parts do not add up to the demand');
  }
  const whole = lineSums(demand);
  const isUneven = (sum: number, line: number): boolean =>
    Math.abs(sum * parts.length - whole[line]) >= parts.length;
  if (parts.some((part) => lineSums(part).some(isUneven))) violations.push('a line is not shared evenly');
  const entriesOf = (cells: Float64Array): number =>
    cells.reduce((count, value) => count + Math.sign(value), 0);
  const entries = parts.reduce((total, part) => total + entriesOf(part), 0);
  const most = entriesOf(demand) + (parts.length - 1) * (2 * ports - 1);
  if (entries > most) violations.push(`the parts have ${entries} entries, over the bound of ${most}`);
  return violations;
}

/** That no port has too many links, and every refused pair has an end filled by pairs at least as old. */
export function checkStable(
  ages: readonly (readonly number[])[],
  links: readonly (readonly [number, number])[],
  linksPerPort: number,
): string[] {
  const violations: string[] = [];
  const agesAt = (end: 0 | 1, port: number): number[] =>
    links.filter((link) => link[end] === port).map(([input, output]) => ages[input][output]);
  const [inputs, outputs] = [ages.map((_, port) => agesAt(0, port)), ages.map((_, port) => agesAt(1, port))];
  if ([...inputs, ...outputs].some((held) => held.length > linksPerPort))
    violations.push('a port has too many links');
  const linked = new Set(links.map(String));
  ages.forEach((row, input) => {
    row.forEach((age, output) => {
      const isFull = (held: number[]): boolean => held.filter((other) => other >= age).length >= linksPerPort;
      if (
        age === 0 ||
        linked.has(String([input, output])) ||
        isFull(inputs[input]) ||
        isFull(outputs[output])
      )
        return;
      violations.push(`input ${input} and output ${output} would both rather have each other`);
    });
  });
  return violations;
}

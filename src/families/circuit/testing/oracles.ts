// Judges what no schedule shows: a split, and a stable matching.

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

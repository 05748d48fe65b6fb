// Judges slot tables and decompositions by counting.

type Rates = readonly (readonly number[])[];

interface Term {
  readonly weight: number;
  readonly outputs: ArrayLike<number>;
}

/** Each term must be a matching of positive weight, and together they must give each pair its rate: exactly, or at least. */
export function checkTerms(terms: readonly Term[], rates: Rates, isExact: boolean): string[] {
  const ports = rates.length;
  const given = new Float64Array(ports * ports);
  const violations: string[] = [];
  terms.forEach(({ weight, outputs }, index) => {
    const isTaken = new Uint8Array(ports);
    if (!(weight > 0) || outputs.length !== ports)
      violations.push(`entry ${index} has no weight, or not ${ports} inputs`);
    for (let input = 0; input < ports; input++) {
      const output = outputs[input];
      if (output === -1) continue;
      if (!(output >= 0 && output < ports) || isTaken[output]++)
        violations.push(`entry ${index} cannot join input ${input} to output ${output}`);
      else given[input * ports + output] += weight;
    }
  });
  given.forEach((cells, pair) => {
    const [input, output] = [Math.floor(pair / ports), pair % ports];
    if (isExact ? cells !== rates[input][output] : cells < rates[input][output])
      violations.push(`input ${input} gets ${cells} slots to output ${output}, not ${rates[input][output]}`);
  });
  return violations;
}

export function checkTable(rows: readonly ArrayLike<number>[], rates: Rates): string[] {
  return checkTerms(
    rows.map((outputs) => ({ weight: 1, outputs })),
    rates,
    true,
  );
}

/**
 * The longest wait of a pair's cells, found by playing the worst traffic that its rate and burst allow from just
 * after each of its slots. It takes the square of their number.
 */
export function longestWait(
  rows: readonly ArrayLike<number>[],
  input: number,
  output: number,
  burstCells: number,
): number {
  const own = rows.flatMap((outputs, slot) => (outputs[input] === output ? slot : []));
  const slotOfTurn = (turn: number): number =>
    own[turn % own.length] + rows.length * Math.floor(turn / own.length);
  let longest = own.length === 0 ? Infinity : 0;
  for (let missed = 0; missed < own.length; missed++) {
    for (let later = 0; later < own.length; later++) {
      const arrival = own[missed] + 1 + Math.ceil((later * rows.length) / own.length);
      longest = Math.max(longest, slotOfTurn(missed + burstCells + later) - arrival);
    }
  }
  return longest;
}

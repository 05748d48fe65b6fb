import type { Configuration } from '../../../../contract/schedule.js';
import { LIANG_QIAO_KESLASSY_LIN } from '../../../../contract/sources.js';
import { largest } from '../../../../kernels/arrays.js';
import { Assignment } from '../../../../kernels/assignment.js';
import type { SparseMatrix } from '../../../../kernels/sparse-matrix.js';
import { append, type FabricPolicy, type Setup } from '../policy.js';

export const spectra: FabricPolicy = {
  kind: 'fabric',
  id: 'spectra',
  summary:
    'Covers the demand with the fewest permutations, deals them out to parallel switches and evens the loads',
  guarantee:
    'as many permutations as the fullest row or column has entries, before any is cut between switches',
  source: LIANG_QIAO_KESLASSY_LIN,
  create(setup) {
    const assignment = new Assignment(setup.ports);
    return (demand) => {
      const permutations = decompose(demand, assignment);
      refine(demand, permutations);
      return equalise(schedule(permutations, setup), setup).map((configurations) => ({ configurations }));
    };
  },
};

/** Each round takes the heaviest matching among those that give every fullest line an entry not yet covered. */
function decompose(demand: SparseMatrix, assignment: Assignment): Configuration[] {
  const { size: ports, count, row, column, lineStart } = demand;
  const remaining = demand.value.slice(0, count);
  const isCovered = new Uint8Array(count);
  const uncovered = demand.lineCount.slice();
  const edges = { start: lineStart, end: lineStart.subarray(1), column, weight: new Float64Array(count) };
  // Swapping one alternating path for another cannot gain more than the whole demand.
  const mustServe = demand.total + 1;
  const permutations: Configuration[] = [];
  for (let most = demand.largestLineCount; most > 0; most = largest(uncovered)) {
    for (let entry = 0; entry < count; entry++) {
      const fullest =
        Number(uncovered[row[entry]] === most) + Number(uncovered[ports + column[entry]] === most);
      edges.weight[entry] = remaining[entry] + (isCovered[entry] ? 0 : fullest * mustServe);
    }
    assignment.solve(edges);
    const entries = assignment.edgeOf.filter((entry) => entry >= 0);
    const slots = entries.reduce((least, entry) => Math.min(least, remaining[entry]), Infinity);
    for (const entry of entries) {
      remaining[entry] -= slots;
      if (isCovered[entry]) continue;
      isCovered[entry] = 1;
      uncovered[row[entry]]--;
      uncovered[ports + column[entry]]--;
    }
    append(
      permutations,
      slots,
      assignment.edgeOf.map((entry) => (entry < 0 ? -1 : column[entry])),
    );
  }
  return permutations;
}

/** Lengthens each permutation in turn by the most that is still left on it. */
function refine(demand: SparseMatrix, permutations: readonly Configuration[]): void {
  const left = demand.toDense();
  const pairsOf = ({ outputs }: Configuration): number[] =>
    outputs.flatMap((output, input) => (output < 0 ? [] : input * demand.size + output));
  const pairs = permutations.map(pairsOf);
  permutations.forEach(({ slots }, index) => {
    for (const pair of pairs[index]) left[pair] -= slots;
  });
  permutations.forEach((permutation, index) => {
    const extra = pairs[index].reduce((most, pair) => Math.max(most, left[pair]), 0);
    permutation.slots += extra;
    for (const pair of pairs[index]) left[pair] -= extra;
  });
}

function loadsOf(switches: readonly Configuration[][], reconfigSlots: number): number[] {
  return switches.map((own) => own.reduce((load, { slots }) => load + slots + reconfigSlots, 0));
}

/** Longest first, each to the least loaded switch. */
function schedule(
  permutations: readonly Configuration[],
  { planes, reconfigSlots }: Setup,
): Configuration[][] {
  const switches = Array.from({ length: planes }, (): Configuration[] => []);
  const loads = new Array<number>(planes).fill(0);
  for (const permutation of permutations.filter(({ slots }) => slots > 0).sort((a, b) => b.slots - a.slots)) {
    const emptiest = loads.indexOf(Math.min(...loads));
    switches[emptiest].push(permutation);
    loads[emptiest] += permutation.slots + reconfigSlots;
  }
  return switches;
}

/** Moves part of the fullest switch's longest permutation to the emptiest, while that brings the two level. */
function equalise(switches: Configuration[][], { reconfigSlots }: Setup): Configuration[][] {
  for (;;) {
    const loads = loadsOf(switches, reconfigSlots);
    const [most, least] = [Math.max(...loads), Math.min(...loads)];
    const slots = Math.floor((most - least - reconfigSlots) / 2);
    if (slots <= 0) return switches;
    const longest = switches[loads.indexOf(most)].reduce((a, b) => (b.slots > a.slots ? b : a));
    if (longest.slots <= slots) return switches;
    longest.slots -= slots;
    switches[loads.indexOf(least)].push({ slots, outputs: [...longest.outputs] });
  }
}

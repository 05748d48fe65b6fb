import { lineNumbers, type Comparator, type ComparatorNetwork } from './comparators.js';
import { InputError } from './errors.js';

export interface KnockoutNetwork extends ComparatorNetwork {
  /** After each stage, the wires of each class in one set. */
  classCounts: number[][];
}

/** A set's wires by class. A wire of class j is known to lose to at least j others. */
type Classes = number[][];

/** A network whose outputs are the `keep` largest keys, the largest first. Only a power of two has fast stages. */
export function knockoutNetwork(inputs: number, keep: number, isFast = true): KnockoutNetwork {
  if (keep > inputs)
    throw new InputError(`${inputs} inputs cannot give ${keep} outputs; the most is ${inputs}`);
  const classesOf = (wires: number[]): Classes =>
    Array.from({ length: keep }, (_, rank) => (rank === 0 ? wires : []));
  const wires = lineNumbers(inputs);
  let sets =
    isFast && (inputs & (inputs - 1)) === 0 ? wires.map((wire) => classesOf([wire])) : [classesOf(wires)];
  const network: KnockoutNetwork = { lines: inputs, stages: [], outputs: [], classCounts: [] };

  while (sets.length > 1 || sets[0].some((wiresOfClass) => wiresOfClass.length > 1)) {
    const stage: Comparator[] = [];
    const play = (into: Classes, winner: number, loser: number, rank: number, loserRank: number): void => {
      stage.push([loser, winner]);
      into[rank].push(winner);
      into.at(loserRank)?.push(loser);
    };
    const before = sets;
    sets = Array.from({ length: Math.ceil(before.length / 2) }, (_, index) => {
      const next = classesOf([]);
      before[2 * index].forEach((own, rank) => {
        if (before.length > 1) {
          own.forEach((wire, at) => {
            play(next, wire, before[2 * index + 1][rank][at], rank, 2 * rank + 1);
          });
          return;
        }
        for (let at = 0; at + 1 < own.length; at += 2) play(next, own[at], own[at + 1], rank, rank + 1);
        if (own.length % 2 === 1) next[rank].push(own[own.length - 1]);
      });
      return next;
    });
    network.stages.push(stage);
    network.classCounts.push(sets[0].map(({ length }) => length));
  }
  return { ...network, outputs: sets[0].flat() };
}

// One decision of LOH, for `heddle solve`.
import { z } from 'zod';
import { integer, parseProblem } from '../../contract/problem.js';
import { sum } from '../../kernels/arrays.js';
import { InputError } from '../../kernels/errors.js';
import { State } from '../../machines/state.js';
import { PrefixCover } from './logic/prefix-cover.js';
import { coverBy, VARIANTS } from './policies/wdm-opcut-loh.js';

const PREFIXES = z.strictObject({
  groups: z
    .array(
      z
        .array(z.array(z.union([z.int(), z.string()])).max(64))
        .min(1)
        .max(32),
    )
    .min(1)
    .max(32),
  capacities: z.array(integer(0, 4096)),
  variant: z.enum(VARIANTS).default('loh'),
});

export function coverPrefixes(problem: unknown): { covered: number; prefixLengths: number[][] } {
  const { groups, capacities, variant } = parseProblem(PREFIXES, problem);
  if (capacities.length !== groups.length) throw new InputError('capacities: expected one for each group');
  const elements = new Map([...new Set(groups.flat(2))].map((element, index) => [element, index]));
  const perGroup = Math.max(...groups.map(({ length }) => length));
  const cover = new PrefixCover(new State(), groups.length, perGroup, 64, elements.size);
  cover.capacity.set(capacities);
  for (const [group, sequences] of groups.entries())
    for (const [place, sequence] of sequences.entries())
      sequence.every((element) => cover.append(group * perGroup + place, elements.get(element) ?? 0, 0));
  return {
    covered: coverBy(variant, cover, sum(capacities), 0),
    prefixLengths: groups.map((sequences, group) =>
      sequences.map((_, place) => cover.taken[group * perGroup + place]),
    ),
  };
}

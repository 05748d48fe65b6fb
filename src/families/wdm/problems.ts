// Single decisions, for `heddle solve`.
import { z } from 'zod';
import { sum } from '../../kernels/arrays.js';
import { InputError } from '../../kernels/errors.js';
import { parseProblem } from '../../contract/problem.js';
import { State } from '../../machines/state.js';
import { resolveSetup } from '../../machines/setup.js';
import { checkPaths, mostPlaced } from './checker-paths.js';
import { HopfieldNetwork, validWavelengths } from './logic/hopfield.js';
import { PrefixCover } from './logic/prefix-cover.js';
import { coverBy, VARIANTS } from './policies/wdm-opcut-loh.js';
import { wopisRhnn } from './policies/wopis-rhnn.js';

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
  capacities: z.array(z.int().min(0).max(4096)),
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

const index = z.int().min(0);
const PLANE = z.looseObject({
  packets: z.array(
    z.strictObject({ port: index, element: index, output: index, priority: index.default(0) }),
  ),
});

/** One slot of WOPIS, with empty delay lines. */
export function placePackets(problem: unknown): unknown {
  const { packets, ...given } = parseProblem(PLANE, problem);
  const { parameters } = resolveSetup({ ...wopisRhnn, bounds: () => [] }, given);
  const { fibres, wavelengths, innerWavelengths, classes, method, orderSeed } = parameters;
  const [wanted, classOf, settings] = [-1, 0, -1].map((fill) =>
    new Int32Array(fibres * wavelengths).fill(fill),
  );
  const inputs = packets.map(({ port, element, output, priority }, at) => {
    const input = port * wavelengths + element;
    if (element >= wavelengths || wanted[input] !== -1 || output >= fibres || priority >= classes)
      throw new InputError(`packets[${at}]: expected a free input, an output and a class of this plane`);
    [wanted[input], classOf[input]] = [output, priority];
    return input;
  });
  const slot = { parameters, wanted, classOf, isBooked: () => false };
  const network = new HopfieldNetwork(parameters);
  const energies: number[] = [];
  network.load(wanted, classOf, slot);
  if (method === 0) {
    network.run(orderSeed, energies);
    network.read(settings);
  } else network.readSequentially(settings);
  const paths = inputs.map((input) => {
    const route = Math.floor(settings[input] / innerWavelengths);
    const way = validWavelengths(parameters, wanted[input]).find(
      ({ wavelength }) => wavelength === settings[input] % innerWavelengths,
    );
    return settings[input] < 0
      ? null
      : { middle: Math.floor(route / wavelengths), last: route % wavelengths, ...way };
  });
  return {
    placed: paths.filter(Boolean).length,
    mostPlaceable: (packets.length <= 12 ? mostPlaced(slot) : undefined) ?? null,
    hasConverged: network.hasConverged,
    isRankMaximal: checkPaths(slot, settings, true) === undefined,
    sweeps: network.sweeps,
    energies,
    paths,
  };
}

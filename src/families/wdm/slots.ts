// One slot of a scheduler from a given state, for `heddle solve`. The design's checker judges each answer.
import { z } from 'zod';
import { parseProblem } from '../../contract/problem.js';
import { sum, toList } from '../../kernels/arrays.js';
import { InputError, quote, requireSound } from '../../kernels/errors.js';
import { resolveSetup, type GivenParameters, type Setup } from '../../machines/setup.js';
import { checkInputLines, checkOutputLines } from './checker-channels.js';
import { checkPaths, mostPlaced } from './checker-paths.js';
import { conversionIn, MOST_WAVELENGTHS } from './conversion.js';
import type { WdmDesign } from './design.js';
import { HopfieldNetwork, validWavelengths } from './logic/hopfield.js';
import { augmentToFull, FibreScheduler } from './policies/augment-to-full.js';
import { HeaviestMatcher, mpwfpp } from './policies/mpwfpp.js';
import { wopisRhnn } from './policies/wopis-rhnn.js';

const index = z.int().min(0);
const MOST_PACKETS = 1024;

/** A list of sets is as good as the table's text. */
function setupOf(design: WdmDesign, given: GivenParameters, fixed: Record<string, number>): Setup {
  const clash = Object.keys(fixed).find((name) => (given[name] ?? fixed[name]) !== fixed[name]);
  if (clash) throw new InputError(`${clash} is ${quote(given[clash])}, but the state is for ${fixed[clash]}`);
  const sets = z.array(z.array(index)).safeParse(given.conversion).data;
  return resolveSetup(design, { fibres: 1, ...given, ...fixed, ...(sets && { conversion: sets.join(' ') }) });
}

export interface FibreSlot {
  scheduled: number;
  dropped: number;
  totalDelay: number;
  /** The packets that get each delay, from 0. */
  delayHistogram: number[];
  /** By output wavelength. */
  acceptedPerOutput: number[];
  /** By output wavelength, the level at which it could no longer be filled, or -1. Absent for `jsq`. */
  lockLevel?: number[];
  /** What joining the shortest queue would make of the same slot. */
  jsqTotalDelay: number;
  /** Each scheduled packet's wavelength before and after. */
  packets: { from: number; to: number; delay: number }[];
}

const FIBRE_SLOT = z.looseObject({
  arrivals: z.array(index).min(1).max(MOST_WAVELENGTHS),
  queueLengths: z.array(index).min(1).max(MOST_WAVELENGTHS),
});

/** `augment-to-full` at one output fibre, from each wavelength's arrivals and queue length. */
export function scheduleFibre(problem: unknown): FibreSlot {
  const { arrivals, queueLengths, ...given } = parseProblem(FIBRE_SLOT, problem);
  const wavelengths = queueLengths.length;
  const setup = setupOf(augmentToFull, given, { wavelengths });
  const { delaySlots, policy } = setup.parameters;
  if (arrivals.length !== wavelengths || sum(arrivals) > MOST_PACKETS)
    throw new InputError(`arrivals: expected ${wavelengths} counts, and ${MOST_PACKETS} packets at most`);
  if (Math.max(...queueLengths) > delaySlots + 1)
    throw new InputError(
      `queueLengths: delay lines of up to ${delaySlots} slots hold ${delaySlots + 1} packets`,
    );
  const [conversion, lengths] = [conversionIn(setup), Int32Array.from(queueLengths)];
  const scheduler = new FibreScheduler(conversion, delaySlots);
  const repeated = (counts: ArrayLike<number>): number[] =>
    Array.from(counts, (count, at) => new Array<number>(count).fill(at)).flat();
  const packetsBy = (method: 'joinShortest' | 'augmentToFull'): FibreSlot['packets'] => {
    scheduler[method](Int32Array.from(arrivals), lengths, 0);
    const [senders, next] = [repeated(scheduler.sent), [...queueLengths]];
    return repeated(scheduler.taken).map((to, place) => ({ from: senders[place], to, delay: next[to]++ }));
  };
  const delayOf = (list: FibreSlot['packets']): number => sum(list.map(({ delay }) => delay));
  const shortest = packetsBy('joinShortest');
  const packets = policy === 0 ? packetsBy('augmentToFull') : shortest;
  const left = repeated(arrivals.map((count, from) => count - scheduler.sent[from]));
  const offers = [...packets.map(({ from }) => from), ...left].map((wavelength) => ({
    fibre: 0,
    wavelength,
  }));
  const settings = Int32Array.from([
    ...packets.map(({ to, delay }) => delay * wavelengths + to),
    ...left.map(() => -1),
  ]);
  requireSound([checkOutputLines(conversion.reach, offers, lengths, delaySlots, settings, policy === 0)]);
  return {
    scheduled: packets.length,
    dropped: left.length,
    totalDelay: delayOf(packets),
    delayHistogram: Array.from(
      { length: delaySlots + 1 },
      (_, slots) => packets.filter(({ delay }) => delay === slots).length,
    ),
    acceptedPerOutput: toList(scheduler.taken),
    ...(policy === 0 && { lockLevel: toList(scheduler.lockLevel) }),
    jsqTotalDelay: delayOf(shortest),
    packets,
  };
}

export interface BacklogSlot {
  /** The matched queues' lengths, added up. */
  weight: number;
  matches: { input: number; from: number; output: number; to: number }[];
}

const BACKLOG_SLOT = z.looseObject({
  backlog: z.array(z.array(z.array(index.max(2 ** 20)).min(1)).min(1)).min(1),
});

/** `mpwfpp`, from the packets that wait by input fibre, wavelength and output fibre. */
export function matchBacklog(problem: unknown): BacklogSlot {
  const { backlog, ...given } = parseProblem(BACKLOG_SLOT, problem);
  const [fibres, wavelengths, outputFibres] = [backlog.length, backlog[0].length, backlog[0][0].length];
  if (
    backlog.some(
      (fibre) => fibre.length !== wavelengths || fibre.some(({ length }) => length !== outputFibres),
    )
  )
    throw new InputError(
      `backlog: expected ${wavelengths} lists of ${outputFibres} counts for every input fibre`,
    );
  const conversion = conversionIn(setupOf(mpwfpp, given, { fibres, wavelengths, outputFibres }));
  const [waiting, settings] = [Int32Array.from(backlog.flat(2)), new Int32Array(fibres * wavelengths)];
  new HeaviestMatcher(conversion, fibres, outputFibres).match(waiting, settings);
  requireSound([checkInputLines(conversion.reach, waiting, settings, 'heaviest')]);
  const split = (channel: number): number[] => [Math.floor(channel / wavelengths), channel % wavelengths];
  const matches = toList(settings).flatMap((setting, channel) => {
    const [input, from, output, to] = [channel, setting].flatMap(split);
    return setting < 0 ? [] : { input, from, output, to };
  });
  return { weight: sum(matches.map(({ input, from, output }) => backlog[input][from][output])), matches };
}

const PLANE = z.looseObject({
  packets: z.array(
    z.strictObject({
      port: index,
      element: index,
      output: index,
      priority: index.default(0),
      /** The path whose neuron is on at the start. */
      path: z.object({ middle: index, last: index, wavelength: index }).nullish(),
    }),
  ),
  /** The places in the delay lines that earlier packets hold. */
  bookings: z.array(z.strictObject({ output: index, last: index, delay: index })).default([]),
});

export interface PlaneAnswer {
  placed: number;
  /** By exhaustive search; null if there are too many packets for that. */
  mostPlaceable: number | null;
  hasConverged: boolean;
  isRankMaximal: boolean;
  sweeps: number;
  energies: number[];
  paths: ({ middle: number; last: number; wavelength?: number; delay?: number } | null)[];
}

/** `wopis-rhnn`, from the slot's packets and the bookings of its delay lines. */
export function placePackets(problem: unknown): PlaneAnswer {
  const { packets, bookings, ...given } = parseProblem(PLANE, problem);
  const { parameters } = resolveSetup(wopisRhnn, given);
  const { fibres, wavelengths, innerWavelengths, delayLines, classes, method, orderSeed } = parameters;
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
  const booked = new Set(
    bookings.map(({ output, last, delay }, at) => {
      if (output >= fibres || last >= wavelengths || delay >= delayLines)
        throw new InputError(`bookings[${at}]: expected an output, a last element and a delay of this plane`);
      return (output * wavelengths + last) * delayLines + delay;
    }),
  );
  const isBooked = (channel: number, delay: number): boolean => booked.has(channel * delayLines + delay);
  const slot = { parameters, wanted, classOf, isBooked };
  const network = new HopfieldNetwork(parameters);
  const energies: number[] = [];
  network.load(wanted, classOf, slot);
  packets.forEach(({ path }, at) => {
    if (!path) return;
    const setting = (path.middle * wavelengths + path.last) * innerWavelengths + path.wavelength;
    if (
      method !== 0 ||
      path.last >= wavelengths ||
      path.wavelength >= innerWavelengths ||
      !network.turnOn(inputs[at], setting)
    )
      throw new InputError(
        `packets[${at}].path: expected one that leads to the packet's output, and the method hopfield`,
      );
  });
  if (method === 0) {
    network.run(orderSeed, energies);
    network.read(settings);
  } else network.readSequentially(settings);
  requireSound([checkPaths(slot, settings, false)]);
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

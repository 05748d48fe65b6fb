import { z } from 'zod';
import { integer, parseProblem } from '../../contract/problem.js';
import { InputError, UnmetError } from '../../kernels/errors.js';
import { State } from '../../machines/state.js';
import type { Observation } from './checker.js';
import { IDLE, OPTION, type Construction, type DelayLineDesign, type Ideal } from './design.js';
import { Simulator } from './model.js';
import { DARK, NetlistBuilder, newSettings, setCell, type Settings, type Switch } from './netlist.js';
import { hasEnable, mostHeader, randomTraffic, type Traffic } from './patterns.js';
import { runChecked } from './runs.js';
import { partsOf } from './sizing.js';

const MOST_SLOTS = 2 ** 18;
/** Settings that one answer may list, and that one run may compute. */
const [MOST_LISTED, MOST_COMPUTED] = [2 ** 22, 2 ** 29];

const slot = integer(0, MOST_SLOTS);
const header = z.int().min(0).nullable();
const TRAFFIC = z.strictObject({
  arrivals: z.array(z.array(header)).max(MOST_SLOTS).optional(),
  enables: z
    .array(z.literal([0, 1]))
    .max(MOST_SLOTS)
    .optional(),
  packets: z.array(z.tuple([slot, slot])).optional(),
  frames: z.array(z.array(header)).optional(),
  random: z.strictObject({ slots: slot, seed: z.int().min(0).default(1) }).optional(),
});

/** `arrivals` and `enables` for a queue, `packets` for a line, `frames` for an interchange, or `random` for any. */
export interface DelayLineTraffic {
  /** By slot and input, a header or null. */
  readonly arrivals?: readonly (readonly (number | null)[])[];
  readonly enables?: readonly (0 | 1)[];
  /** The slots of arrival and departure. */
  readonly packets?: readonly (readonly [number, number])[];
  readonly frames?: readonly (readonly (number | null)[])[];
  readonly random?: { readonly slots: number; readonly seed?: number };
}

export interface PacketFate {
  readonly arrival: number;
  readonly input: number;
  readonly header: number;
  /** The slot in which it left, by an output or a loss port. */
  departure: number | null;
  /** Null if it was lost. */
  output: number | null;
}

export interface DelayLineRun {
  readonly slots: number;
  readonly delivered: number;
  readonly lost: number;
  /** The first difference from the ideal element, at which the run stopped. */
  readonly violation: { readonly slot: number; readonly message: string } | null;
  /** Absent for random traffic, as are the states. */
  readonly packets?: readonly PacketFate[];
  /** By switch and slot. `b` is bar and `x` is cross; for other sizes, each inlet's outlet, or `-`. */
  readonly states?: Readonly<Record<string, readonly string[]>>;
}

export function runTraffic(construction: Construction, given: unknown): DelayLineRun {
  const question = parseProblem(TRAFFIC, given);
  const { switches } = construction.netlist;
  const isListed = question.random === undefined;
  const mostSlots = Math.floor(
    (isListed ? MOST_LISTED : MOST_COMPUTED) / newSettings(construction.netlist).length,
  );
  const requireRoom = (slots: number): void => {
    if (slots > mostSlots) throw new InputError(`a run of this design may last ${mostSlots} slots at most`);
  };
  requireRoom(question.random?.slots ?? 0);
  const packets: PacketFate[] = [];
  const states = switches.map((): string[] => []);
  const counts = { slots: 0, delivered: 0, lost: 0 };
  const list = ({ slot, arrivals, sent, lost }: Observation, settings: Settings): void => {
    const leave = (label: number, output: number | null): void => {
      if (label !== 0) Object.assign(packets[label - 1], { departure: slot, output });
    };
    for (const { input, header } of arrivals)
      packets.push({ arrival: slot, input, header, departure: null, output: null });
    sent.forEach(leave);
    for (const label of lost) leave(label, null);
    switches.forEach((each, index) => states[index].push(stateText(each, settings)));
  };
  const violation = runChecked(construction, trafficOf(construction, question), (observation, settings) => {
    requireRoom(++counts.slots);
    counts.delivered += observation.sent.filter(Boolean).length;
    counts.lost += observation.lost.filter(Boolean).length;
    if (isListed) list(observation, settings);
  });
  return {
    ...counts,
    violation: violation ?? null,
    ...(isListed && {
      packets,
      states: Object.fromEntries(switches.map(({ name }, at) => [name, states[at]])),
    }),
  };
}

function stateText({ inlets, outlets, firstInlet }: Switch, settings: Settings): string {
  if (inlets.length === 2 && outlets.length === 2) return settings[firstInlet] === 0 ? 'b' : 'x';
  return inlets
    .map((_, inlet) => (settings[firstInlet + inlet] === DARK ? '-' : settings[firstInlet + inlet]))
    .join(' ');
}

function trafficOf(construction: Construction, question: z.output<typeof TRAFFIC>): Traffic {
  const { ideal, netlist } = construction;
  const { arrivals = [], enables = [], packets = [], frames = [], random } = question;
  const keys = { line: ['packets'], frames: ['frames'] }[ideal.kind as string] ?? ['arrivals'];
  if (hasEnable(ideal)) keys.push('enables');
  const given = Object.entries(question).flatMap(([key, value]: [string, unknown]) => (value ? key : []));
  if (given.length === 0 || given.some((key) => !(random ? ['random'] : keys).includes(key)))
    throw new InputError(`this design's traffic is either ${keys.join(' with ')}, or random`);
  if (random) return randomTraffic(construction, random.slots, random.seed);
  if (ideal.kind === 'line') return { arrivals: delaysOf(packets), enables: [] };
  const most = mostHeader(construction);
  const headersOf = (rows: readonly (number | null)[][], width: number): number[][] =>
    rows.map((row, index) => {
      const where = `${keys[0]}[${index}]`;
      if (row.length > width)
        throw new InputError(`${where}: expected at most ${width} items, found ${row.length}`);
      const bad = row.find((each) => each !== null && each > most);
      if (bad) throw new InputError(`${where}: expected headers from 0 to ${most}, or null, found ${bad}`);
      return Array.from({ length: width }, (_, place) => row.at(place) ?? IDLE);
    });
  if (ideal.kind === 'frames') {
    if (frames.length * ideal.frameSlots > MOST_SLOTS)
      throw new InputError(`frames: over ${MOST_SLOTS} slots in all`);
    return {
      arrivals: headersOf(frames, ideal.frameSlots).flatMap((row) => row.map((each) => [each])),
      enables: [],
    };
  }
  // An empty slot at the end shows up a burst that is cut short.
  const rows = ideal.kind === 'bursts' ? [...arrivals, []] : arrivals;
  return { arrivals: headersOf(rows, netlist.inputs.length), enables: enables.map(Boolean) };
}

function delaysOf(packets: readonly (readonly [number, number])[]): number[][] {
  const arrivals: number[][] = [];
  packets.forEach(([arrival, departure], index) => {
    if (departure < arrival) throw new InputError(`packets[${index}]: it leaves before it arrives`);
    while (arrivals.length <= arrival) arrivals.push([]);
    if (arrivals[arrival].push(departure - arrival) > 1)
      throw new InputError(`packets[${index}]: another packet arrives in slot ${arrival}`);
  });
  return arrivals;
}

/** A problem is the construction's options, beside its traffic if it is to be run. */
export function solveConstruction(
  design: DelayLineDesign,
  problem: unknown,
): { ideal: Ideal } & Record<'switches' | 'ports' | 'fibreSlots', number> &
  Partial<Omit<DelayLineRun, 'violation'>> {
  const { traffic, ...options } = parseProblem(z.looseObject({ traffic: z.unknown().optional() }), problem);
  const construction = design.build(options);
  const { switches, ports, fibreSlots } = partsOf(construction.netlist);
  const answer = { ideal: construction.ideal, switches, ports, fibreSlots };
  if (traffic === undefined) return answer;
  const { violation, ...run } = runTraffic(construction, traffic);
  if (violation) throw new UnmetError(`slot ${violation.slot}: ${violation.message}`);
  return { ...answer, ...run };
}

const CHAIN = z.strictObject({
  loops: OPTION.fibres.max(64),
  barSlots: z.array(z.array(slot)),
  arrivalSlots: z.array(slot),
});

/** Plays a chain of cells that are on cross in every slot not listed. */
export function solveChain(problem: unknown): { departureSlots: number[]; order: number[] } {
  const { loops, barSlots, arrivalSlots } = parseProblem(CHAIN, problem);
  if (barSlots.length !== loops.length)
    throw new InputError(
      `barSlots: expected a list for each of the ${loops.length} cells, found ${barSlots.length}`,
    );
  const arrivals = new Set(arrivalSlots);
  if (arrivals.size < arrivalSlots.length)
    throw new InputError('arrivalSlots: two packets arrive in one slot');
  const builder = new NetlistBuilder();
  const { cells, output } = builder.addCells('cell', builder.addInputs(1)[0], loops);
  const netlist = builder.finish([output]);
  const [simulator, settings, labels] = [
    new Simulator(netlist, new State()),
    newSettings(netlist),
    new Int32Array(1),
  ];
  const bars = barSlots.map((slots) => new Set(slots));
  const answer = { departureSlots: new Array<number>(), order: new Array<number>() };
  for (let now = 0; answer.order.length < arrivals.size; now++) {
    for (let cell = 0; cell < cells.length; cell++) setCell(settings, cells[cell], !bars[cell].has(now));
    labels[0] = arrivals.has(now) ? now + 1 : 0;
    simulator.step(labels, settings);
    if (simulator.sent[0] === 0) continue;
    answer.departureSlots.push(now);
    answer.order.push(simulator.sent[0] - 1);
  }
  return answer;
}

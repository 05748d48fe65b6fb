// Linecard schedules and the tables of a chassis, as plain data.
import { z } from 'zod';
import { integer, parseProblem } from '../../contract/problem.js';
import { InputError } from '../../kernels/errors.js';
import { MAX_PORTS } from '../../kernels/matrix.js';
import { checkScheduleTable, type ScheduleLevel, type ScheduleViolation } from './checker-schedule.js';
import { walkTables } from './checker-tables.js';
import { CONSTRUCTIONS, type Construction } from './part.js';
import { scheduleCards, tableOf } from './policies/linecard-schedule.js';
import { mirrorsToMove, setCrossbars, setMirrors, type Mirrors } from './policies/mems-fabric.js';
import { MAX_GROUPS, Population, rowsByCard, type SlotTable } from './racks/population.js';

export const POPULATION = z.array(integer(0, MAX_PORTS)).min(1).max(MAX_GROUPS);
export const CONSTRUCTION = z.enum(CONSTRUCTIONS).default('auto');
export const TABLE = z.array(z.array(integer(0, MAX_PORTS)).max(MAX_PORTS)).max(MAX_PORTS);
const MOST_SWITCHES = MAX_PORTS + MAX_GROUPS;

export interface LinecardSchedule {
  cards: number;
  /** α: how many it needs. */
  memsSwitches: number;
  method: Exclude<Construction, 'auto'>;
  /** With the method `ring`: in slot t, card s reaches ring[(s + t) mod N]. */
  ring?: number[];
  /** `schedule[card][slot]` is the card reached. Cards are numbered group by group. */
  schedule: number[][];
}

/** Makes sure of a result of ours before it is handed out. */
export function vouchFor(problem: string | undefined): void {
  if (problem !== undefined) throw new Error(`a result failed its check: ${problem}`);
}

/** `population` has the cards in each group. */
export function scheduleLinecards(
  population: readonly number[],
  construction?: Construction,
): LinecardSchedule {
  const given = parseProblem(z.object({ population: POPULATION, construction: CONSTRUCTION }), {
    population,
    construction,
  });
  return describe(new Population(given.population), given.construction)[0];
}

function describe(population: Population, construction: Construction): [LinecardSchedule, SlotTable] {
  const schedule = scheduleCards(population, construction);
  const table = tableOf(schedule);
  vouchFor(checkScheduleTable(population.sizes, 'L-L', table).at(0)?.message);
  const described = {
    cards: population.cards,
    memsSwitches: population.switchesNeeded,
    method: schedule.method,
    ...(schedule.method === 'ring' && { ring: Array.from(schedule.ring) }),
    schedule: rowsByCard(population.cards, table),
  };
  return [described, table];
}

export function tableFromRows(cards: number, rows: readonly (readonly number[])[]): SlotTable {
  if (rows.length !== cards || rows.some((row) => row.length !== cards))
    throw new InputError(`${cards} cards need a schedule of ${cards} rows of ${cards} slots`);
  return new Uint16Array(cards * cards).map((_, at) => rows[at % cards][Math.floor(at / cards)]);
}

/** What is wrong with `schedule[card][slot]`, which names cards (L-L, the default) or their groups. */
export function checkLinecardSchedule(
  population: readonly number[],
  schedule: readonly (readonly number[])[],
  level: ScheduleLevel = 'L-L',
): ScheduleViolation[] {
  const given = parseProblem(z.object({ population: POPULATION, schedule: TABLE }), { population, schedule });
  const { sizes, cards } = new Population(given.population);
  return checkScheduleTable(sizes, level, tableFromRows(cards, given.schedule));
}

const FABRIC_QUESTION = z.strictObject({
  population: POPULATION,
  construction: CONSTRUCTION,
  switches: integer(0, MOST_SWITCHES).optional(),
  deadSwitches: z.array(z.int().min(0)).default([]),
  mirrors: z
    .array(z.array(z.int().min(-1)))
    .max(MOST_SWITCHES)
    .optional(),
});

export interface FabricQuestion {
  population: readonly number[];
  construction?: Construction | undefined;
  /** Default: as many as `mirrors` has, or else just enough. */
  switches?: number | undefined;
  deadSwitches?: readonly number[] | undefined;
  /** Where they point now, in the form of the answer's. As few as possible are moved. */
  mirrors?: readonly (readonly number[])[] | undefined;
}

export interface FabricPlan extends LinecardSchedule {
  /** K, by sending and receiving group. */
  links: number[][];
  /** `mirrors[switch][group]` is the group reached, or -1. */
  mirrors: number[][];
  mirrorsMoved: number;
  /** By card and slot: the switch that it sends to, and the one that it listens to. */
  sending: number[][];
  receiving: number[][];
}

/** Throws an UnmetError that says how many switches are needed, if too few work. */
export function planMemsFabric(question: FabricQuestion): FabricPlan {
  const given = parseProblem(FABRIC_QUESTION, question);
  const population = new Population(given.population);
  const { groups, cards, sizes } = population;
  const dead = new Set(given.deadSwitches);
  const switches = given.switches ?? given.mirrors?.length ?? population.switchesNeeded + dead.size;
  if ([...dead].some((number) => number >= switches))
    throw new InputError(`deadSwitches must be numbers below ${switches}`);
  const isWorking = Array.from({ length: switches }, (_, number) => Number(!dead.has(number)));
  const current = mirrorsOf(given.mirrors, switches, groups);
  const links = setMirrors(
    population,
    [...isWorking.keys()].filter((number) => isWorking[number]),
    current,
  );
  const [schedule, table] = describe(population, given.construction);
  const crossbars = setCrossbars(population, table, links);
  vouchFor(walkTables({ sizes, isWorking, links, ...crossbars }));
  const everyGroup = [...sizes.keys()];
  return {
    ...schedule,
    links: everyGroup.map((from) => everyGroup.map((to) => population.links(from, to))),
    mirrors: isWorking.map((_, number) => Array.from(links.subarray(number * groups, (number + 1) * groups))),
    mirrorsMoved: mirrorsToMove(current, links),
    sending: rowsByCard(cards, crossbars.sending),
    receiving: rowsByCard(cards, crossbars.receiving),
  };
}

function mirrorsOf(rows: number[][] | undefined, switches: number, groups: number): Mirrors {
  if (!rows) return new Int16Array(switches * groups).fill(-1);
  if (rows.length !== switches || rows.some((row) => row.length !== groups || Math.max(...row) >= groups))
    throw new InputError(`mirrors must have ${switches} rows of ${groups}, each a group or -1`);
  return Int16Array.from(rows.flat());
}

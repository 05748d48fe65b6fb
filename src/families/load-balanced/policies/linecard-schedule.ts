import { UnmetError } from '../../../kernels/errors.js';
import type { Construction } from '../part.js';
import { peelMatchings } from '../racks/peeling.js';
import { UNTIMED, type Lap, type Population, type SlotTable } from '../racks/population.js';
import { GreedyBacktrace } from './gg-greedy-backtrace.js';
import { MaxFlow, scheduleGroups } from './gg-schedule.js';
import { dealRing, doesRingFit, unrollRing } from './ring-schedule.js';
import { slepianDuguid, type Decomposer } from './slepian-duguid.js';

export const SCHEDULE_PHASES = [
  'G-G greedy',
  'G-G back-trace',
  'G-G update',
  'L-G greedy',
  'L-G back-trace',
  'L-L greedy',
  'L-L back-trace',
] as const;
export type SchedulePhase = (typeof SCHEDULE_PHASES)[number];

export type CardSchedule =
  | { readonly method: 'ring'; readonly ring: Uint16Array }
  | { readonly method: 'slepian-duguid' | 'birkhoff'; readonly table: SlotTable };

export function scheduleCards(
  population: Population,
  construction: Construction,
  lap?: Lap<SchedulePhase>,
): CardSchedule {
  if (construction === 'auto' || construction === 'ring') {
    const ring = dealRing(population);
    if (doesRingFit(population, ring)) return { method: 'ring', ring };
    if (construction === 'ring')
      throw new UnmetError('the ring is not valid for this population; choose the construction auto');
  }
  const method = construction === 'birkhoff' ? construction : 'slepian-duguid';
  const [Solver, decompose] =
    method === 'birkhoff' ? [MaxFlow, peelMatchings] : [GreedyBacktrace, slepianDuguid];
  const within = (stage: string): Lap<string> =>
    lap
      ? (step) => {
          lap(`${stage} ${step}` as SchedulePhase);
        }
      : UNTIMED;
  const table = scheduleGroups(population, Solver, within('G-G'));
  assignSenders(population, table, decompose, within('L-G'));
  return { method, table: assignReceivers(population, table, decompose, within('L-L')) };
}

export function tableOf(schedule: CardSchedule): SlotTable {
  return schedule.method === 'ring' ? unrollRing(schedule.ring) : schedule.table;
}

/**
 * A sending group's edges from slots to sub-letters. Its uses of group j, in slot order, are cut into as many
 * runs as j has cards, and each run is a sub-letter, numbered like a card of j.
 */
export function subLetterEdges(population: Population, groupTable: SlotTable, group: number): Uint16Array {
  const { cards, sizes, firstCard } = population;
  const size = sizes[group];
  const edges = new Uint16Array(cards * size);
  const subLetter = firstCard.slice();
  const uses = new Int32Array(population.groups);
  for (let slot = 0, at = 0; slot < cards; slot++) {
    for (let entry = slot * cards + firstCard[group], end = entry + size; entry < end; entry++) {
      const to = groupTable[entry];
      edges[at++] = subLetter[to];
      if (++uses[to] < size) continue;
      uses[to] = 0;
      subLetter[to]++;
    }
  }
  return edges;
}

/** G-G to L-G, in place: each card of a group gets its own share of the groups that it reaches. */
export function assignSenders(
  population: Population,
  table: SlotTable,
  decompose: Decomposer,
  lap: Lap<string> = UNTIMED,
): void {
  const { cards, sizes, firstCard, groupOf } = population;
  sizes.forEach((size, group) => {
    if (size < 2) return;
    const edges = subLetterEdges(population, table, group);
    decompose(cards, size, edges, lap);
    for (let slot = 0, at = 0; slot < cards; slot++) {
      const first = slot * cards + firstCard[group];
      for (let card = 0; card < size; card++) table[first + card] = groupOf[edges[at++]];
    }
  });
}

/** L-G to L-L: the senders that reach a group are shared out among its cards. */
export function assignReceivers(
  { cards, sizes, firstCard }: Population,
  groupTable: SlotTable,
  decompose: Decomposer,
  lap: Lap<string> = UNTIMED,
): SlotTable {
  const senders = new Uint16Array(cards * cards);
  const ends = firstCard.map((first) => first * cards);
  for (let slot = 0, at = 0; slot < cards; slot++) {
    for (let card = 0; card < cards; card++) senders[ends[groupTable[at++]]++] = card;
  }
  const table = new Uint16Array(cards * cards);
  sizes.forEach((size, group) => {
    const first = firstCard[group];
    const edges = senders.subarray(first * cards, (first + size) * cards);
    if (size > 1) decompose(cards, size, edges, lap);
    for (let slot = 0, at = 0; slot < cards; slot++) {
      for (let card = first; card < first + size; card++) table[slot * cards + edges[at++]] = card;
    }
  });
  return table;
}

/** L-L down to L-G. */
export function receivingGroups({ groupOf }: Population, table: SlotTable): SlotTable {
  return table.map((card) => groupOf[card]);
}

/** L-G down to G-G. */
export function forgetSenders({ cards, groups, firstCard }: Population, groupTable: SlotTable): SlotTable {
  const table = groupTable.slice();
  for (let first = 0; first < table.length; first += cards) {
    for (let group = 0; group < groups; group++)
      table.subarray(first + firstCard[group], first + firstCard[group + 1]).sort();
  }
  return table;
}

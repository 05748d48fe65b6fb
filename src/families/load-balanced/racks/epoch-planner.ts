import { InputError } from '../../../kernels/errors.js';
import { walkTables } from '../checker-tables.js';
import type { ChassisSettings } from '../part.js';
import { scheduleCards, tableOf, type CardSchedule } from '../policies/linecard-schedule.js';
import { mirrorsToMove, rotations, setCrossbars, setMirrors, type Mirrors } from '../policies/mems-fabric.js';
import { countOf, flagged, isWithin, type PartFlags, type Parts } from './chassis.js';
import { packEpoch, TableRoom, unpackEpoch } from './epoch.js';
import { Population, UNTIMED, type Lap } from './population.js';

export const PLANNING_STEPS = ['mirrors', 'schedule', 'tables', 'check'] as const;
export type PlanningStep = (typeof PLANNING_STEPS)[number];

export interface EpochPlan {
  readonly number: number;
  readonly bytes: Uint8Array;
  readonly uses: PartFlags;
  readonly cards: number;
  readonly switchesNeeded: number;
  readonly method: CardSchedule['method'];
  readonly form: 'ring' | 'tables';
  readonly mirrorsMoved: number;
}

/** The cards that can run, which are the living ones of racks with enough slices, and the slices that they use. */
export function usableParts(parts: Parts, alive: PartFlags): PartFlags {
  const uses = new Uint8Array(parts.count);
  for (let rack = 0; rack < parts.chassis.racks; rack++) {
    const [cards, slices] = [parts.cardsOf(alive, rack), parts.slicesOf(alive, rack)];
    if (countOf(cards) === 0 || countOf(slices) < parts.chassis.slices) continue;
    parts.cardsOf(uses, rack).set(cards);
    const used = parts.slicesOf(uses, rack);
    for (let slice = 0, left = parts.chassis.slices; left > 0; slice++) left -= used[slice] = slices[slice];
  }
  return uses;
}

const WARM_UP_ROUNDS = 6;

/** From the parts that are alive to an epoch's bytes. */
export class EpochPlanner {
  /** By population. Only the neighbours of the last one are kept. */
  private readonly ahead = new Map<string, CardSchedule>();
  private neighbours: Int32Array[] = [];
  private readonly room: TableRoom;

  constructor(
    private readonly parts: Parts,
    private readonly settings: Pick<ChassisSettings, 'construction' | 'fullTables'>,
  ) {
    this.room = new TableRoom(parts);
  }

  /** Throws an UnmetError if too few switches work. */
  plan(number: number, alive: PartFlags, mirrors: Mirrors, lap: Lap<PlanningStep> = UNTIMED): EpochPlan {
    const { parts, settings } = this;
    const uses = usableParts(parts, alive);
    const population = new Population(parts.sizesOf(uses));
    const links = setMirrors(population, flagged(parts.switchesOf(alive)), mirrors);
    const usedSwitches = parts.switchesOf(uses);
    for (let at = 0; at < links.length; at++)
      if (links[at] >= 0) usedSwitches[Math.floor(at / population.groups)] = 1;
    lap('mirrors');
    const schedule =
      this.ahead.get(population.sizes.join()) ?? scheduleCards(population, settings.construction);
    lap('schedule');
    const routes =
      schedule.method === 'ring' && !settings.fullTables
        ? { ring: schedule.ring }
        : setCrossbars(population, tableOf(schedule), links);
    const bytes = packEpoch(parts, { number, uses, links, routes });
    lap('tables');
    return {
      number,
      bytes,
      uses,
      cards: population.cards,
      switchesNeeded: population.switchesNeeded,
      method: schedule.method,
      form: 'ring' in routes ? 'ring' : 'tables',
      mirrorsMoved: mirrorsToMove(mirrors, links),
    };
  }

  /** Unpacks an epoch as a board does, and has the checker walk its tables. Returns what is wrong. */
  check(bytes: Uint8Array, alive: PartFlags): string | undefined {
    const { parts } = this;
    try {
      const epoch = unpackEpoch(parts, bytes);
      const { uses, links } = epoch;
      if (!isWithin(uses, alive)) return 'the epoch uses a part that is dead';
      return walkTables({
        sizes: parts.sizesOf(uses),
        isWorking: parts.switchesOf(alive),
        links,
        ...this.room.crossbarsOf(epoch),
      });
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  }

  /** Runs every path a few times, so that the first real event does not wait for the compiler. */
  warmUp(): void {
    const { parts } = this;
    const { racks, switches } = parts.chassis;
    const published = new EpochPlanner(parts, { ...this.settings, construction: 'slepian-duguid' });
    const usual = new EpochPlanner(parts, { ...this.settings, construction: 'auto' });
    for (let round = 0; round < WARM_UP_ROUNDS; round++) {
      for (const [planner, cards] of [
        [usual, parts.cards],
        [published, Math.min(parts.cards, 100)],
      ] as const) {
        const alive = new Uint8Array(parts.count).fill(1).fill(0, cards - (round % 2), parts.cards);
        if (new Population(parts.sizesOf(alive)).switchesNeeded > switches) continue;
        this.check(planner.plan(0, alive, rotations(racks, switches)).bytes, alive);
      }
    }
  }

  /** A schedule depends on the population alone. One card in, one out and one rack lost make at most 3G. */
  centreOn(sizes: Int32Array): void {
    const near = [...sizes.keys()].flatMap((rack) =>
      [...new Set([sizes[rack] - 1, 0, sizes[rack] + 1])]
        .filter((size) => size >= 0 && size !== sizes[rack] && size <= this.parts.chassis.cardsPerRack)
        .map((size) => sizes.with(rack, size)),
    );
    const kept = new Set(near.map((each) => each.join()));
    for (const key of this.ahead.keys()) if (!kept.has(key)) this.ahead.delete(key);
    this.neighbours = near.filter((each) => !this.ahead.has(each.join()));
  }

  /** Schedules one more neighbour, and returns how many are ready. */
  planAhead(): number {
    const sizes = this.neighbours.pop();
    const { construction } = this.settings;
    if (sizes && construction !== 'ring')
      this.ahead.set(sizes.join(), scheduleCards(new Population(sizes), construction));
    return this.ahead.size;
  }
}

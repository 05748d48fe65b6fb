// The scenarios play the host themselves, with the daemon's own planner, and take parts out by drills.
import { randomInt } from 'node:crypto';
import type { CellCounters, Section } from '#dist/contract/board.js';
import {
  flagged,
  isSame,
  Parts,
  type PartFlags,
  type PartName,
} from '#dist/families/load-balanced/racks/chassis.js';
import {
  EpochPlanner,
  usableParts,
  type EpochPlan,
} from '#dist/families/load-balanced/racks/epoch-planner.js';
import {
  packDrill,
  packPiece,
  SHADOW_STATES,
  unpackReport,
  type ChassisReport,
} from '#dist/families/load-balanced/racks/messages.js';
import { Population } from '#dist/families/load-balanced/racks/population.js';
import { Missed } from '#dist/hil/endings.js';
import type { Probe } from '#dist/hil/probe.js';
import { applies, must, mustBe, type Scenario } from '#dist/hil/scenario.js';
import { hashOf } from '#dist/kernels/hash.js';
import { packProgram } from '#dist/protocol/program.js';

const MOST_FRAMES = 1000;
const MOST_PIECE_BYTES = 32_768;

type Seen = ChassisReport & { readonly cells: CellCounters; readonly state: (typeof SHADOW_STATES)[number] };

class Rig {
  readonly parts: Parts;
  private pulled: PartFlags;

  constructor(private readonly probe: Probe) {
    const { chassis } = probe.board.geometry;
    applies(chassis, 'the board is not a chassis');
    applies(chassis.canDrill, 'the chassis takes no drills');
    this.parts = new Parts(chassis);
    this.pulled = new Uint8Array(this.parts.count);
  }

  /** Every report that is read is held to order and to the balance of its cells. */
  async until(what: string, holds: (seen: Seen) => boolean): Promise<Seen> {
    for (let frames = 0; ; frames++) {
      const { tables, status } = await despiteMisses(() => this.probe.nextReport());
      const report = unpackReport(this.parts, tables['chassis-counts'], tables['chassis-parts']);
      const { cells } = status;
      mustBe('delivered + dropped + queued', cells.delivered + cells.dropped + cells.queued, cells.offered);
      mustBe('its count of cells out of order', report.reorderedCells, 0);
      const seen = { ...report, cells, state: SHADOW_STATES[report.shadowState] };
      if (holds(seen)) return seen;
      must(frames < MOST_FRAMES, `it did not get as far as ${what}`);
    }
  }

  /** Pulls these as well as what is already out. */
  async pull(...names: PartName[]): Promise<Seen> {
    for (const name of names) this.parts.mark(this.pulled, name, 1);
    return this.drill(false);
  }

  plan({ alive, mirrors }: Seen, fullTables = false): EpochPlan {
    const { parts } = this;
    const { switchesNeeded } = new Population(parts.sizesOf(usableParts(parts, alive)));
    applies(
      flagged(parts.switchesOf(alive)).length >= switchesNeeded,
      'the chassis has too few switches for this',
    );
    return new EpochPlanner(parts, { construction: 'auto', fullTables }).plan(
      randomInt(1, 2 ** 30),
      alive,
      mirrors,
    );
  }

  /** Sends an epoch's bytes up to `end`, and gives the first report in which nothing more will come of them. */
  async send(bytes: Uint8Array, end = bytes.length, hash = hashOf(bytes)): Promise<Seen> {
    const { limits } = this.probe.board;
    const lineBytes = (limits.linkBytesPerSecond * this.probe.frameMs) / 4000 || Infinity;
    const step = Math.floor(Math.min(MOST_PIECE_BYTES, limits.bankBytes - 16, lineBytes));
    for (let offset = 0; offset < end; offset += step) {
      const piece = {
        hash,
        totalBytes: bytes.length,
        offset,
        bytes: bytes.subarray(offset, Math.min(end, offset + step)),
      };
      await this.run({ kind: 'epoch', payload: packPiece(piece) });
    }
    return this.until(
      'taking the epoch',
      (seen) => seen.shadowHash === hash && seen.shadowBytes === end && seen.state !== 'settling',
    );
  }

  /** Plans for the parts as they are, and holds the board to running that epoch. */
  async recover(seen: Seen, fullTables = false): Promise<Seen> {
    const plan = this.plan(seen, fullTables);
    const live = await this.send(plan.bytes);
    mustBe(
      'its shadow, live epoch and damage',
      [live.state, live.liveEpoch, live.isDamaged],
      ['live', plan.number, 0],
    );
    must(isSame(live.used, plan.uses), "the parts that it uses are not the epoch's");
    mustBe('its count of mirrors moved', live.mirrorsMoved, plan.mirrorsMoved);
    mustBe('its count of pairs that never meet', live.darkPairs, 0);
    return live;
  }

  /** A long outage fills the inputs, which then refuse arrivals. What they already hold must all leave. */
  async clearBacklog(since: Seen): Promise<Seen> {
    const empty = await this.drain();
    mustBe('its count of cells flushed', empty.flushedCells, since.flushedCells);
    return empty;
  }

  /** Cells flow; and once none arrive, every one leaves and none is lost. */
  async mustCarry(since: Seen): Promise<void> {
    await this.until('delivering cells', ({ cells }) => cells.delivered > since.cells.delivered + 1000n);
    const empty = await this.drain();
    mustBe('its count of cells dropped', empty.cells.dropped, since.cells.dropped);
  }

  /** Puts everything back, under a sound epoch. */
  async restore(): Promise<Seen> {
    this.pulled = new Uint8Array(this.parts.count);
    return this.recover(await this.drill(false));
  }

  /** Holds arrivals until no cell is left, and gives the report that shows it. */
  private async drain(): Promise<Seen> {
    await this.drill(true);
    const empty = await this.until('emptying', ({ cells }) => cells.queued === 0n);
    await this.drill(false);
    return empty;
  }

  private async drill(holdsArrivals: boolean): Promise<Seen> {
    await this.run({ kind: 'drill', payload: packDrill({ pulled: this.pulled, holdsArrivals }) });
    return this.until('showing the drill', ({ pulled }) => isSame(pulled, this.pulled));
  }

  private async run(section: Section): Promise<void> {
    await despiteMisses(() => this.probe.run(packProgram([section])));
  }
}

/**
 * A scenario spans many frames, and a busy host misses some. Both sections are safe to repeat and every report holds
 * running totals, so only the step that was missed is tried again.
 */
async function despiteMisses<T>(step: () => Promise<T>): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      return await step();
    } catch (error) {
      if (!(error instanceof Missed) || tries === 20) throw error;
    }
  }
}

function scenario(name: string, rule: string, run: (rig: Rig, before: Seen) => Promise<void>): Scenario {
  return {
    id: `chassis/${name}`,
    rule,
    async run(probe) {
      const rig = new Rig(probe);
      const live = await rig.restore();
      const before = await rig.until('carrying cells', ({ cells }) => cells.delivered > live.cells.delivered);
      try {
        await run(rig, before);
      } finally {
        await rig.restore();
      }
    },
  };
}

/** The nth card, and the first switch, that an epoch uses. */
function cardOf({ parts }: Rig, { used }: Seen, nth: number): PartName {
  const port = flagged(used.subarray(0, parts.cards)).at(nth);
  applies(port !== undefined, 'the chassis has too few cards');
  const { cardsPerRack } = parts.chassis;
  return { part: 'card', number: Math.floor(port / cardsPerRack), place: port % cardsPerRack };
}
const switchOf = ({ parts }: Rig, { used }: Seen): PartName => ({
  part: 'switch',
  number: parts.switchesOf(used).indexOf(1),
});

function loss(
  name: string,
  what: string,
  part: (rig: Rig, seen: Seen) => PartName,
  fullTables = false,
): Scenario {
  return scenario(
    name,
    `When ${what}, the board says so, and under the next epoch every flow is in order and nothing hangs.`,
    async (rig, before) => {
      const damaged = await rig.pull(part(rig, before));
      mustBe('whether its epoch is damaged', damaged.isDamaged, 1);
      await rig.mustCarry(await rig.clearBacklog(await rig.recover(damaged, fullTables)));
    },
  );
}

export const CHASSIS: Scenario[] = [
  loss('card-pulled', 'a card is pulled', (rig, seen) => cardOf(rig, seen, 1)),
  loss(
    'full-tables',
    'a card is pulled and full tables are pushed',
    (rig, seen) => cardOf(rig, seen, 1),
    true,
  ),
  loss('rack-lost', 'a rack is lost', (rig, seen) => {
    applies(cardOf(rig, seen, -1).number > cardOf(rig, seen, 0).number, 'only one rack has cards');
    return { part: 'rack', number: cardOf(rig, seen, 0).number };
  }),
  loss('switch-dead', 'a MEMS switch dies', switchOf),
  loss('slice-dead', 'a crossbar slice dies', (rig, seen) => {
    applies(rig.parts.chassis.spareSlices > 0, 'the racks have no spare slice');
    return { part: 'slice', number: cardOf(rig, seen, 0).number, place: 0 };
  }),
  scenario(
    'second-event',
    'An epoch that uses a part which has died since it was planned never goes live.',
    async (rig, before) => {
      const stale = rig.plan(await rig.pull(cardOf(rig, before, 0)));
      await rig.send(stale.bytes, stale.bytes.length - 1);
      await rig.pull(cardOf(rig, before, 2));
      const seen = await rig.send(stale.bytes);
      mustBe('its shadow and live epoch', [seen.state, seen.liveEpoch], ['overtaken', before.liveEpoch]);
      await rig.mustCarry(await rig.recover(seen));
    },
  ),
  scenario(
    'card-inserted',
    'An epoch that only adds a card, and moves no mirror, loses no cell.',
    async (rig, before) => {
      const without = await rig.recover(await rig.pull(cardOf(rig, before, 0)));
      const whole = await rig.restore();
      applies(whole.mirrorsMoved === 0, 'that card needs mirrors moved');
      mustBe('its count of cells dropped', whole.cells.dropped, without.cells.dropped);
    },
  ),
  scenario(
    'old-epoch',
    'Half an epoch, or a damaged one, changes nothing, and the old one keeps running.',
    async (rig, before) => {
      const { bytes } = rig.plan(before);
      const half = await rig.send(bytes, bytes.length >> 1);
      mustBe('its shadow and live epoch', [half.state, half.liveEpoch], ['filling', before.liveEpoch]);
      const wrong = await rig.send(bytes, bytes.length, (hashOf(bytes) + 1) >>> 0);
      mustBe('its shadow and live epoch', [wrong.state, wrong.liveEpoch], ['invalid', before.liveEpoch]);
      await rig.mustCarry(before);
    },
  ),
  scenario('empty', 'With no cards, a chassis takes an empty epoch and holds no cell.', async (rig) => {
    const racks = Array.from({ length: rig.parts.chassis.racks }, (_, number): PartName => ({
      part: 'rack',
      number,
    }));
    const { used, cells } = await rig.recover(await rig.pull(...racks));
    mustBe('its parts in use and cells queued', [flagged(used).length, Number(cells.queued)], [0, 0]);
  }),
];

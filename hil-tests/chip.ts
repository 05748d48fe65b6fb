import { requireTable } from '#dist/contract/sections.js';
import { checkRoutes, type Wiring } from '#dist/families/wdm/checker-routes.js';
import { CHIP_COUNT_NAMES, chipCountsOf, type ChipCounts } from '#dist/families/wdm/chip/counts.js';
import { packDrill, planTable, RouteCodec } from '#dist/families/wdm/chip/tables.js';
import {
  chipShapeOf,
  crossingsOf,
  networkOf,
  unpackWiring,
  type ChipShape,
} from '#dist/families/wdm/chip/wiring.js';
import { Missed } from '#dist/hil/endings.js';
import type { Probe } from '#dist/hil/probe.js';
import { applies, must, mustBe, type Scenario } from '#dist/hil/scenario.js';
import { packProgram } from '#dist/protocol/program.js';

const WATCHED_SLOTS = 200;

function needChip(probe: Probe): ChipShape {
  const shape = chipShapeOf(probe.board.geometry);
  applies(shape, 'the board has no network-on-chip');
  return shape;
}

async function wiringNow(probe: Probe, shape: ChipShape): Promise<Wiring> {
  const { tables } = await probe.nextReport();
  const { routers, ports } = shape;
  const rings = requireTable(tables, 'chip-rings', routers * crossingsOf(ports).length);
  return unpackWiring(requireTable(tables, 'chip-links', routers * ports), rings, shape);
}

/** Pushes checked tables for the links that the board now reports, and returns those links. */
async function route(probe: Probe, shape: ChipShape): Promise<Wiring> {
  const wiring = await wiringNow(probe, shape);
  const [network, codec] = [networkOf(wiring), new RouteCodec(shape)];
  const tables = Array.from({ length: shape.routers }, (_, destination) =>
    planTable(network, shape, destination, { routing: 'adaptive', sigma: 1 }),
  );
  mustBe(
    'what walking the tables found',
    tables.flatMap((table) => checkRoutes(wiring, table)),
    [],
  );
  // A slow host would hardly ever get every table through at its first try.
  for (let next = 0, misses = 0; next < tables.length;) {
    try {
      await probe.run(packProgram([codec.pack([tables[next]])]));
      next++;
    } catch (error) {
      if (!(error instanceof Missed) || ++misses > tables.length) throw error;
    }
  }
  await probe.nextReport();
  const hashes = requireTable((await probe.nextReport()).tables, 'route-hashes', shape.routers);
  mustBe(
    "its tables' hashes",
    [...hashes],
    tables.map((table) => codec.hashOf(table)),
  );
  return wiring;
}

/** What the counters gain over some slots, all with the links of `wiring`. */
async function watch(probe: Probe, shape: ChipShape, wiring: Wiring): Promise<ChipCounts> {
  const first = await probe.nextReport();
  const last = await probe.reportOf(
    first.status.frame + Math.ceil(WATCHED_SLOTS / probe.board.geometry.lineCells),
  );
  const [start, end] = [first, last].map(({ tables }) => {
    if (tables['chip-links']?.some((link, at) => (link & 1) > wiring.isDead[at]))
      throw new Missed('another link failed');
    return requireTable(tables, 'chip-counts', CHIP_COUNT_NAMES.length + shape.wavelengths);
  });
  return chipCountsOf(end.map((count, index) => count - start[index]));
}

export const CHIP: Scenario[] = [
  {
    id: 'chip/link-fails',
    rule: 'A dead link is reported. Bursts are lost on it under the old tables, and none under the new.',
    async run(probe) {
      const shape = needChip(probe);
      const { peer } = await wiringNow(probe, shape);
      const end = peer.findIndex((other) => other >= 0);
      const drill = async (isCut: boolean): Promise<void> => {
        await probe.reportOf((await probe.run(packProgram([packDrill({ end, isCut })]))) + 1);
      };
      await drill(false);
      const whole = await route(probe, shape);
      applies(end >= 0 && !whole.isDead[end], 'its first link is dead already');
      const before = await watch(probe, shape, whole);
      applies(before.delivered + before.darkened + before.unrouted > 0, 'the chip has no traffic');
      mustBe(
        'its bursts lost on dead links, or ahead of their control',
        [before.darkened, before.overtook],
        [0, 0],
      );
      await drill(true);
      const broken = await wiringNow(probe, shape);
      must(broken.isDead[end], 'it did not report the link as dead');
      must(
        (await watch(probe, shape, broken)).darkened > 0,
        'it did not follow its old tables onto the dead link',
      );
      const after = await watch(probe, shape, await route(probe, shape));
      await drill(false);
      must(after.delivered > 0, 'it delivered nothing under the new tables');
      mustBe('those losses under the new tables', [after.darkened, after.overtook], [0, 0]);
    },
  },
  {
    id: 'chip/turns-back',
    rule: 'A table that turns light back out of the port that it entered is INVALID.',
    async run(probe) {
      const shape = needChip(probe);
      const ways = new Array<number[]>(shape.routers * shape.ports).fill([]).with(1, [1]);
      const table = { destination: 1, ways, offsets: new Array<number>(shape.routers).fill(0) };
      const program = packProgram([new RouteCodec(shape).pack([table])]);
      mustBe('its answer', await probe.push(await probe.freshFrame(), program), 'invalid');
    },
  },
];

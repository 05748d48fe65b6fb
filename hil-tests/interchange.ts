import { planTable } from '#dist/families/delay-line/cycle-planner.js';
import { emptyTable, NO_PLACE, packTable } from '#dist/families/delay-line/cycle-table.js';
import { MOST_SLOTS_A_FRAME } from '#dist/families/delay-line/interchange-model.js';
import { interchangeOf, type Interchange } from '#dist/families/delay-line/interchange.js';
import { setCell } from '#dist/families/delay-line/netlist.js';
import type { Places } from '#dist/families/delay-line/part.js';
import type { Probe } from '#dist/hil/probe.js';
import { applies, must, mustBe, type Scenario } from '#dist/hil/scenario.js';
import { hashOf } from '#dist/kernels/hash.js';
import { packProgram } from '#dist/protocol/program.js';
import { somePlaces } from './support/programs.js';

function needInterchange({ board }: Probe): Interchange {
  applies(board.geometry.interchange, 'the board has no interchange');
  return interchangeOf(board.geometry.interchange);
}

/** Pushes a table once, and holds three frames' reports to it. Returns the cells dropped so far. */
async function play(probe: Probe, interchange: Interchange, places: Places): Promise<bigint> {
  const section = packTable(interchange, planTable(interchange, places));
  // The last table drains, a cycle starts, and that cycle leaves.
  const slots = 3 * interchange.slots + 2 * interchange.tailSlots;
  const frames = Math.ceil(slots / Math.min(probe.board.geometry.lineCells, MOST_SLOTS_A_FRAME));
  const settled = (await probe.run(packProgram([section]))) + frames;
  const wanted = places.map((place) => place ?? NO_PLACE);
  for (let frame = settled; frame < settled + 3; frame++) {
    const report = (await probe.reportOf(frame)).tables['slot-places'];
    must(report, 'its report had no SLOT_PLACES table');
    mustBe('the hash of its states', report[0], hashOf(section.payload));
    if (report.length > 1) mustBe("the slots' places", [...report.subarray(1)], wanted);
  }
  return (await probe.reportOf(settled)).status.cells.dropped;
}

export const INTERCHANGE: Scenario[] = [
  {
    id: 'interchange/places',
    rule: "The switches' states hold through fallback frames, and take each slot to its place.",
    async run(probe) {
      const interchange = needInterchange(probe);
      await play(probe, interchange, somePlaces(interchange));
    },
  },
  {
    id: 'interchange/swap',
    rule: 'A change of table loses no packet that is in flight.',
    async run(probe) {
      const interchange = needInterchange(probe);
      const { slots, tailSlots, isLine } = interchange;
      // A full line at its longest delay has the most in flight.
      const full = Array.from({ length: slots }, (_, slot) => (isLine ? slot + tailSlots : slots - 1 - slot));
      const places = canPlan(interchange, full) ? full : somePlaces(interchange);
      const before = await play(probe, interchange, places);
      mustBe('its count of cells dropped', await play(probe, interchange, somePlaces(interchange)), before);
    },
  },
  {
    id: 'interchange/mixed-cycles',
    rule: 'A bar that would mix one cycle with the next is INVALID.',
    async run(probe) {
      const interchange = needInterchange(probe);
      applies(!interchange.isLine && interchange.loops[0] > 0, 'its interchange is not a chain of cells');
      const table = emptyTable(interchange);
      setCell(table.settings[0], interchange.construction.netlist.switches[0], false);
      const program = packProgram([packTable(interchange, table)]);
      mustBe('its answer', await probe.push(await probe.freshFrame(), program), 'invalid');
    },
  },
];

function canPlan(interchange: Interchange, places: Places): boolean {
  try {
    planTable(interchange, places);
    return true;
  } catch {
    return false;
  }
}

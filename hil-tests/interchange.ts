import { randomInt } from 'node:crypto';
import type { Probe } from '#dist/hil/probe.js';
import { applies, must, mustBe, type Scenario } from '#dist/hil/scenario.js';
import { hashOf } from '#dist/kernels/hash.js';
import { Random } from '#dist/kernels/random.js';
import { packProgram } from '#dist/protocol/program.js';
import { packCellStates, planCellStates } from '#dist/systems/delay-line/cell-states.js';

export function randomPlaces(slots: number): number[] {
  return [...new Random(randomInt(2 ** 32)).permutation(new Int32Array(slots))];
}

function slotsOf({ board }: Probe): number {
  applies(board.geometry.interchange, 'the board has no interchange');
  return board.geometry.interchange.slots;
}

export const INTERCHANGE: Scenario[] = [
  {
    id: 'interchange/permutes',
    rule: "The cells' states hold through fallback frames, and take each slot to its place.",
    async run(probe) {
      const places = randomPlaces(slotsOf(probe));
      const section = packCellStates(planCellStates(places));
      // A cycle starts within one cycle's time, and has left whole within three more.
      const frames = Math.ceil((4 * places.length) / probe.board.geometry.lineCells);
      const settled = (await probe.run(packProgram([section]))) + frames;
      for (let frame = settled; frame < settled + 3; frame++) {
        const report = (await probe.reportOf(frame)).tables['slot-places'];
        must(report, 'its report had no SLOT_PLACES table');
        mustBe('the hash of its states', report[0], hashOf(section.payload));
        if (report.length > 1) mustBe("the slots' places", [...report.subarray(1)], places);
      }
    },
  },
  {
    id: 'interchange/mixed-cycles',
    rule: 'A bar that would mix one cycle with the next is INVALID.',
    async run(probe) {
      const states = planCellStates(randomPlaces(slotsOf(probe)));
      states[0][0] = 1;
      const program = packProgram([packCellStates(states)]);
      mustBe('its answer', await probe.push(await probe.freshFrame(), program), 'invalid');
    },
  },
];

import { randomInt } from 'node:crypto';
import type { Section, Tables } from '#dist/contract/board.js';
import { requireTable } from '#dist/contract/sections.js';
import { COUNT_NAMES, lightCountsOf, type LightCounts } from '#dist/families/wdm/board/counts.js';
import { hardwareOf, hasConverters, schedulerFor, type Hardware } from '#dist/families/wdm/board/hardware.js';
import { progressOf, type Progress } from '#dist/families/wdm/board/headers.js';
import { Optics } from '#dist/families/wdm/board/optics.js';
import { SlotDecider } from '#dist/families/wdm/board/rehearsal.js';
import { packDepthChange, packPattern, StepCodec, type Steps } from '#dist/families/wdm/board/sections.js';
import { conversionOf } from '#dist/families/wdm/conversion.js';
import { Ledger, type Move } from '#dist/families/wdm/logic/ledger.js';
import { overloadsOf } from '#dist/families/wdm/watch.js';
import type { Probe } from '#dist/hil/probe.js';
import { applies, must, mustBe, type Scenario } from '#dist/hil/scenario.js';
import { packProgram } from '#dist/protocol/program.js';

const STEPPED_FRAMES = 5;
const MOST_WAITING_FRAMES = 100;
const RATE_SLOTS = 400;

function need(probe: Probe, has: (hardware: Hardware) => boolean, what: string): Hardware {
  const hardware = hardwareOf(probe.board.geometry);
  applies(hardware && has(hardware), `the board has no ${what}`);
  return hardware;
}

/** What the board reports once it has run these sections for a frame. */
async function tablesAfter(probe: Probe, ...sections: Section[]): Promise<Tables> {
  return (await probe.reportOf((await probe.run(packProgram(sections))) + 1)).tables;
}

function countsIn(tables: Tables, { wavelengths }: Hardware): LightCounts {
  return lightCountsOf(requireTable(tables, 'light-counts', COUNT_NAMES.length + wavelengths));
}

/** A stepped switch, in a run of its own. */
class Stepper {
  readonly hardware: Hardware;
  readonly run = randomInt(1, 2 ** 32);
  standing!: Progress;
  counts!: LightCounts;

  constructor(private readonly probe: Probe) {
    this.hardware = need(probe, ({ aheadSlots }) => aheadSlots > 0, 'stepped WDM switch');
  }

  static async begin(probe: Probe): Promise<Stepper> {
    const stepper = new Stepper(probe);
    stepper.take(await tablesAfter(probe, packPattern('random'), stepper.sectionFor([], 0)));
    mustBe('its run and slot', [stepper.standing.run, stepper.standing.slot], [stepper.run, 0]);
    return stepper;
  }

  sectionFor(slots: Steps['slots'], firstSlot = this.standing.slot): Section {
    return new StepCodec(this.hardware).pack({ run: this.run, firstSlot, slots });
  }

  async step(slots: Steps['slots'], firstSlot?: number): Promise<void> {
    this.take(await tablesAfter(this.probe, this.sectionFor(slots, firstSlot)));
  }

  private take(tables: Tables): void {
    this.standing = progressOf(tables, this.hardware);
    this.counts = countsIn(tables, this.hardware);
  }
}

/** Settings that send two of a slot's packets to one place, if the hardware has any. */
function collisionIn(headers: Uint32Array, hardware: Hardware): Move[] | undefined {
  const { channels, fibres, wavelengths, stampBits, inputSlots } = hardware;
  const optics = new Optics(hardware, new Ledger(fibres, wavelengths));
  for (let to = 0; to < channels; to++) {
    const moves = [...headers.keys()]
      .map((from) => ({ from, exit: stampBits > 0 ? inputSlots : 0, to, path: 0 }))
      .filter((move) => headers[move.from] > 0 && optics.objectionTo(move) === undefined);
    if (moves.length >= 2) return moves.slice(0, 2);
  }
  return undefined;
}

const STEPPED: Scenario[] = [
  {
    id: 'wdm/stepped',
    rule: 'Each packet leaves in the slot and on the channel that the pushed settings give it.',
    async run(probe) {
      const stepper = await Stepper.begin(probe);
      const { hardware, counts: before } = stepper;
      const decider = new SlotDecider(schedulerFor(hardware));
      for (let frame = 1; frame <= STEPPED_FRAMES; frame++) {
        const decided = stepper.standing.headers.slice(0, hardware.slots).map((each) => decider.decide(each));
        await stepper.step(decided.map(({ moves }) => moves));
        mustBe('its slot', stepper.standing.slot, frame * hardware.slots);
        mustBe('the digest of its departures', stepper.standing.digest, decided.at(-1)?.digest);
      }
      must(stepper.counts.delivered !== before.delivered, 'it delivered nothing');
      mustBe('its count of packets that collided', stepper.counts.collided, before.collided);
    },
  },
  {
    id: 'wdm/stands-still',
    rule: 'With no settings, or those of another slot, no light moves, and the frame is counted.',
    async run(probe) {
      const stepper = await Stepper.begin(probe);
      const { standing, counts } = stepper;
      await stepper.step([[]], 1);
      mustBe('its slot', stepper.standing.slot, 0);
      mustBe('its headers', stepper.standing.headers, standing.headers);
      mustBe('its counts', stepper.counts, counts);
      must(stepper.standing.stalledFrames - standing.stalledFrames >= 2, 'it did not count the frames');
    },
  },
  {
    id: 'wdm/collision',
    rule: 'Two packets that are set to one channel are both lost, and the board names the slot and the channel.',
    async run(probe) {
      const stepper = await Stepper.begin(probe);
      const { hardware, standing, counts: before } = stepper;
      const choices = standing.headers.map((each) => collisionIn(each, hardware));
      const born = choices.findIndex(Boolean);
      const moves = choices[born];
      applies(moves, "the board's traffic brings no two packets that could meet");
      const slots = [...new Array<Move[]>(born + moves[0].exit).fill([]), moves];
      for (let at = 0; at < slots.length; at += hardware.slots)
        await stepper.step(slots.slice(at, at + hardware.slots));
      const { collided, collisionSlot, collisionEnd, delivered } = stepper.counts;
      mustBe('the packets that collided', (collided - before.collided) >>> 0, 2);
      mustBe('their slot and channel', [collisionSlot, collisionEnd], [slots.length - 1, moves[0].to]);
      mustBe('its count of packets delivered', delivered, before.delivered);
    },
  },
  {
    id: 'wdm/out-of-reach',
    rule: 'A setting past the reach of a converter is INVALID.',
    async run(probe) {
      const stepper = await Stepper.begin(probe);
      const { distance, wavelengths, middles } = stepper.hardware;
      applies(middles === 0 && distance + 1 < wavelengths, 'its converters reach every wavelength');
      const program = packProgram([stepper.sectionFor([[{ from: 0, exit: 0, to: distance + 1, path: 0 }]])]);
      mustBe('its answer', await probe.push(await probe.freshFrame(), program), 'invalid');
    },
  },
];

const DEPTH: Scenario[] = [
  {
    id: 'wdm/depth',
    rule: 'The depth begins to change in the named slot, holds with no program, and no packet is reordered.',
    async run(probe) {
      const hardware = need(probe, ({ hasDepthStages }) => hasDepthStages, 'depth stages');
      const before = countsIn(await tablesAfter(probe, packPattern('random')), hardware);
      /** Returns the slots from the named one to the board's last step, and its counts by then. */
      const changeTo = async (depth: number): Promise<[number, LightCounts]> => {
        const { status, tables } = await probe.nextReport();
        const slot = (countsIn(tables, hardware).slots + hardware.slots + (hardware.slots >> 1)) >>> 0;
        const first = await probe.run(
          packProgram([packDepthChange({ slot, depth, stages: depth })]),
          status.frame + 1,
        );
        for (let frame = first + 2; ; frame++) {
          const later = (await probe.reportOf(frame)).tables;
          const [reached, , stepSlot] = requireTable(later, 'pipeline-depth', 3);
          if (reached === depth) return [(stepSlot - slot) | 0, countsIn(later, hardware)];
          must(
            frame < first + MOST_WAITING_FRAMES,
            `it stayed at depth ${reached}, and did not reach ${depth}`,
          );
        }
      };
      await changeTo(0);
      const [slotsUp] = await changeTo(hardware.inputSlots);
      must(slotsUp >= hardware.inputSlots - 1, 'it rose before the named slot');
      const [slotsDown] = await changeTo(hardware.inputSlots - 1);
      mustBe('the slots from the named one to its fall', slotsDown, 0);
      const [, after] = await changeTo(0);
      must(after.delivered !== before.delivered, 'it delivered nothing');
      mustBe(
        'its packets reordered and collided',
        [after.reordered, after.collided],
        [before.reordered, before.collided],
      );
    },
  },
  {
    id: 'wdm/wrong-stages',
    rule: 'Delay stages that do not add up to the depth are INVALID.',
    async run(probe) {
      need(probe, ({ hasDepthStages }) => hasDepthStages, 'depth stages');
      const program = packProgram([packDepthChange({ slot: 0, depth: 1, stages: 0 })]);
      mustBe('its answer', await probe.push(await probe.freshFrame(), program), 'invalid');
    },
  },
];

const OVERLOAD: Scenario = {
  id: 'wdm/overloaded-set',
  rule: 'Its rate counters show which wavelengths overload an output, and show none under a load that fits.',
  async run(probe) {
    const hardware = need(
      probe,
      (each) => hasConverters(each) && each.aheadSlots === 0,
      'self-scheduled switch with converters',
    );
    const { channels, fibres, wavelengths, distance } = hardware;
    // The pattern brings output 0 half a packet a slot from each fibre, on each of wavelengths 0 and 1.
    const reach = Array.from({ length: distance + 2 }, (_, channel) => channel);
    applies(
      distance > 0 && reach.length < Math.min(fibres, wavelengths),
      'the pattern does not single out two wavelengths',
    );
    const alarmsUnder = async (pattern: string): Promise<string[]> => {
      const ratesIn = (tables: Tables): Uint32Array =>
        requireTable(tables, 'rate-counts', 1 + channels * fibres);
      const first = await probe.run(packProgram([packPattern(pattern)]));
      const start = ratesIn((await probe.reportOf(first)).tables);
      const end = ratesIn((await probe.reportOf(first + Math.ceil(RATE_SLOTS / hardware.slots))).tables);
      const [slots, ...counts] = end.map((count, index) => count - start[index]);
      const offered = new Float64Array(channels);
      counts.forEach(
        (count, at) =>
          (offered[(at % fibres) * wavelengths + (Math.floor(at / fibres) % wavelengths)] += count),
      );
      return overloadsOf(offered, conversionOf(wavelengths, distance), slots).map(({ message }) => message);
    };
    const [message = 'no overload'] = await alarmsUnder('crowded');
    const expected = new RegExp(`output 0,.* wavelengths 0, 1 brought .* channels ${reach.join(', ')} can`);
    must(expected.test(message), `its counters showed ${message}`);
    mustBe('the overloads under uniform traffic', await alarmsUnder('random'), []);
  },
};

export const WDM: Scenario[] = [...STEPPED, ...DEPTH, OVERLOAD];

import { z } from 'zod';
import { SECTION_HEADER_BYTES, type Section } from '../../contract/board.js';
import { defineCommand, type Command } from '../../contract/command.js';
import { requireRoom, type LoopLimits } from '../../contract/limits.js';
import { parseProblem } from '../../contract/problem.js';
import type { Decision, Stage, StageInput } from '../../contract/stage.js';
import { InputError } from '../../kernels/errors.js';
import { hashOf } from '../../kernels/hash.js';
import { checkTable } from './checker-interchange.js';
import { planTable } from './cycle-planner.js';
import { fullTableBytes, NO_PLACE, packTable, unpackTable } from './cycle-table.js';
import { interchangeOf, type Interchange } from './interchange.js';
import { PLACE, PLACES, type InterchangePart, type InterchangeSettings, type Places } from './part.js';

const savedSchema = z.object({ version: z.literal(1), configured: PLACES, places: PLACES });

interface Target {
  readonly places: Places;
  readonly section: Section;
  readonly hash: number;
}

/** Keeps a board's switches set so that each slot of a cycle leaves at its wanted place. */
export class InterchangeStage implements Stage {
  readonly worstProgramBytes: number;
  readonly commands: Command[];
  private readonly interchange: Interchange;
  private readonly configured: Places;
  private target: Target;

  constructor(
    private readonly part: InterchangePart,
    settings: InterchangeSettings,
    limits: LoopLimits,
  ) {
    const interchange = (this.interchange = interchangeOf(part));
    const ownPlaces = [...new Array<number>(part.slots).keys()];
    // Some switches of an interchange are lit only once a cycle, and a whole permutation lights all that can be.
    const tableBytes = interchange.isLine
      ? fullTableBytes(interchange)
      : this.plan(ownPlaces).section.payload.length;
    this.worstProgramBytes = SECTION_HEADER_BYTES + tableBytes;
    requireRoom("the switches' states", this.worstProgramBytes, limits);
    this.configured = settings.places ?? (interchange.isLine ? ownPlaces.map(() => null) : ownPlaces);
    this.target = this.plan(this.configured);
    this.commands = this.defineCommands();
  }

  get info(): Stage['info'] {
    const { construction, slots, latencySlots } = this.interchange;
    return {
      kind: this.part.kind,
      cycleSlots: slots,
      switches: construction.netlist.switches.length,
      latencySlots,
    };
  }

  decide({ tables }: StageInput): Decision {
    const { places, section, hash } = this.target;
    const report = tables['slot-places'];
    if (report?.length !== 1 && report?.length !== 1 + places.length)
      throw new RangeError(`the board must report a hash, alone or with ${places.length} places`);
    const hasTarget = report[0] === hash;
    const seen = Array.from(report.subarray(1), (place) => (place === NO_PLACE ? null : place));
    const wrong = hasTarget ? seen.findIndex((place, slot) => place !== places[slot]) : -1;
    const nameOf = (place: number | null): string => (place === null ? 'no place' : `place ${place}`);
    return {
      sections: hasTarget ? [] : [section],
      boardFaults:
        wrong < 0
          ? []
          : [`the interchange took slot ${wrong} to ${nameOf(seen[wrong])}, not to ${nameOf(places[wrong])}`],
      figures: { interchangeSettled: Number(hasTarget) },
    };
  }

  check({ sections }: Decision): string[] {
    const table = unpackTable(this.interchange, sections);
    return table ? checkTable(this.interchange, table, this.target.places) : [];
  }

  view(): unknown {
    return { places: this.target.places };
  }

  save(): z.input<typeof savedSchema> {
    return { version: 1, configured: [...this.configured], places: [...this.target.places] };
  }

  /** Commanded places stand, unless the configured ones have changed since. */
  restore(saved: unknown): void {
    const { configured, places } = parseProblem(savedSchema, saved);
    if (configured.join() === this.configured.join()) this.target = this.plan(places);
  }

  private plan(places: Places): Target {
    const section = packTable(this.interchange, planTable(this.interchange, places));
    return { places, section, hash: hashOf(section.payload) };
  }

  private aimAt(places: Places): unknown {
    this.target = this.plan(places);
    return this.view();
  }

  private defineCommands(): Command[] {
    const text = z.string().regex(/^(\d+|x)(,(\d+|x))*$/, 'expected places such as 3,2,x,0');
    const slot = PLACE.max(this.part.slots - 1);
    return [
      defineCommand({
        name: 'interchange',
        summary: 'give each slot of the cycle its place at the output, or x for none, such as 3,2,x,0',
        arguments: { places: text },
        run: ({ places }) =>
          this.aimAt(
            parseProblem(
              PLACES,
              places.split(',').map((place) => (place === 'x' ? null : Number(place))),
            ),
          ),
      }),
      defineCommand({
        name: 'book',
        summary: 'give one free slot of the cycle its place at the output',
        arguments: { slot, place: PLACE },
        run: (args) => {
          const { places } = this.target;
          if (places[args.slot] !== null)
            throw new InputError(`slot ${args.slot} is booked already, for place ${places[args.slot]}`);
          return this.aimAt(places.with(args.slot, args.place));
        },
      }),
      defineCommand({
        name: 'unbook',
        summary: 'free one slot of the cycle',
        arguments: { slot },
        run: (args) => this.aimAt(this.target.places.with(args.slot, null)),
      }),
      defineCommand({
        name: 'slot-places',
        summary: "each slot's place at the output",
        arguments: {},
        changes: false,
        run: () => this.view(),
      }),
    ];
  }
}

import { z } from 'zod';
import { sum } from '../../kernels/arrays.js';
import { InputError, UnmetError } from '../../kernels/errors.js';
import { hashOf } from '../../kernels/hash.js';
import type { Section } from '../board.js';
import { defineCommand, type Command } from '../command.js';
import {
  SECTION_HEADER_BYTES,
  type Decision,
  type LoopLimits,
  type Stage,
  type StageInput,
} from '../family.js';
import { parseProblem } from '../problem.js';
import {
  loopsFor,
  MOST_INTERCHANGE_SLOTS,
  packCellStates,
  planCellStates,
  unpackCellStates,
} from './cell-states.js';
import { checkCellStates } from './checker-interchange.js';
import type { InterchangeSettings } from './settings.js';

export const PLACES = z.array(z.int().min(0)).max(MOST_INTERCHANGE_SLOTS);
const savedSchema = z.object({ version: z.literal(1), configured: PLACES, places: PLACES });

interface Target {
  readonly places: readonly number[];
  readonly section: Section;
  readonly hash: number;
}

/** Keeps a board's chain of cells set for the wanted permutation of its slots. */
export class InterchangeStage implements Stage {
  readonly worstProgramBytes: number;
  readonly commands: Command[];
  private readonly loops: number[];
  private readonly configured: readonly number[];
  private target: Target;

  constructor(
    private readonly slots: number,
    { places = [...new Array<number>(slots).keys()] }: InterchangeSettings,
    limits: LoopLimits,
  ) {
    this.loops = loopsFor(slots);
    this.configured = places;
    this.target = this.plan(places);
    this.worstProgramBytes = SECTION_HEADER_BYTES + this.target.section.payload.length;
    if (this.worstProgramBytes > limits.programBytes)
      throw new UnmetError(
        `there is no room for the cells' states; this would fit: ${limits.remedyFor(this.worstProgramBytes)}`,
      );
    this.commands = this.defineCommands();
  }

  get terms(): Stage['terms'] {
    return { cycleSlots: this.slots, cells: this.loops.length, latencySlots: sum(this.loops) };
  }

  decide({ tables }: StageInput): Decision {
    const { places, section, hash } = this.target;
    const report = tables['slot-places'];
    if (report?.length !== 1 && report?.length !== 1 + this.slots)
      throw new RangeError(`the board must report a hash, alone or with ${this.slots} places`);
    const hasTarget = report[0] === hash;
    const seen = report.subarray(1);
    const wrong = hasTarget ? seen.findIndex((place, slot) => place !== places[slot]) : -1;
    return {
      sections: hasTarget ? [] : [section],
      boardFaults:
        wrong < 0 ? [] : [`the interchange took slot ${wrong} to place ${seen[wrong]}, not ${places[wrong]}`],
      figures: { interchangeSettled: Number(hasTarget) },
    };
  }

  check({ sections }: Decision): string[] {
    const states = unpackCellStates(sections, this.slots);
    return states ? checkCellStates(this.loops, states, this.target.places) : [];
  }

  view(): unknown {
    return { places: this.target.places };
  }

  save(): z.input<typeof savedSchema> {
    return { version: 1, configured: [...this.configured], places: [...this.target.places] };
  }

  /** A commanded permutation stands, unless the configured one has changed since. */
  restore(saved: unknown): void {
    const { configured, places } = parseProblem(savedSchema, saved);
    if (configured.join() === this.configured.join()) this.target = this.plan(places);
  }

  private plan(places: readonly number[]): Target {
    const { slots } = this;
    if (places.length !== slots || new Set(places).size < slots || places.some((place) => place >= slots))
      throw new InputError(`the interchange's places must name each of 0 to ${slots - 1} once`);
    const section = packCellStates(planCellStates(places));
    return { places, section, hash: hashOf(section.payload) };
  }

  private defineCommands(): Command[] {
    const text = z.string().regex(/^\d+(,\d+)*$/, 'expected places such as 3,2,1,0');
    return [
      defineCommand({
        name: 'interchange',
        summary: 'give each slot of the interchange its place in the outgoing cycle, such as 3,2,1,0',
        arguments: { places: text },
        run: ({ places }) => {
          this.target = this.plan(places.split(',').map(Number));
          return this.view();
        },
      }),
      defineCommand({
        name: 'slot-places',
        summary: "each slot's place in the outgoing cycle",
        arguments: {},
        changes: false,
        run: () => this.view(),
      }),
    ];
  }
}

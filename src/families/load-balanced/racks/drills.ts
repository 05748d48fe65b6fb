import type { Section } from '../../../contract/board.js';
import { defineCommand, type Command } from '../../../contract/command.js';
import { PART_NAME } from '../part.js';
import { countOf, isSame, type PartFlags, type Parts } from './chassis.js';
import { packDrill } from './messages.js';

/** Lets an operator take parts out of service. The board remembers which, until it reboots. */
export class Drills {
  readonly commands: Command[];
  private reported: PartFlags;
  /** Changes that the board has yet to show, by part. */
  private readonly edits = new Map<number, number>();
  private readonly sent = new Map<number, PartFlags>();

  constructor(parts: Parts) {
    this.reported = new Uint8Array(parts.count);
    const command = (name: string, summary: string, value: 0 | 1): Command =>
      defineCommand({
        name,
        summary,
        arguments: PART_NAME,
        run: (part) => {
          const named = new Uint8Array(parts.count);
          parts.mark(named, part, 1);
          named.forEach((isNamed, index) => isNamed && this.edits.set(index, value));
          return { pulledParts: countOf(this.wanted()) };
        },
      });
    this.commands = parts.chassis.canDrill
      ? [
          command('pull', "have the board treat a card, a rack's cards, a switch or a slice as dead", 1),
          command('insert', 'put back what was pulled', 0),
        ]
      : [];
  }

  /** Repeats the drill until the board shows it, and no other is still on its way there. */
  sections(reported: PartFlags, frame: number, pipeline: readonly number[]): Section[] {
    this.reported = reported;
    const wanted = this.edits.size > 0 ? this.wanted() : undefined;
    for (const [sentFrame] of this.sent) if (!pipeline.includes(sentFrame)) this.sent.delete(sentFrame);
    if (!wanted) return [];
    if ([reported, ...this.sent.values()].every((flags) => isSame(flags, wanted))) {
      this.edits.clear();
      return [];
    }
    this.sent.set(frame, wanted);
    return [{ kind: 'drill', payload: packDrill({ pulled: wanted, holdsArrivals: false }) }];
  }

  private wanted(): PartFlags {
    return this.reported.map((flag, index) => this.edits.get(index) ?? flag);
  }
}

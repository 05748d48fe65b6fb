import { SECTION_HEADER_BYTES } from '../../../contract/board.js';
import { requireRoom, type LoopLimits } from '../../../contract/limits.js';
import { requireTable } from '../../../contract/sections.js';
import type { Decision, Stage, StageInput } from '../../../contract/stage.js';
import { windowFigures } from '../watch.js';
import { COUNT_NAMES, lightCountsOf, Windows, type LightCounts } from './counts.js';
import type { Hardware } from './hardware.js';
import type { WdmSettings } from './part.js';
import { packPattern, unpackPattern } from './sections.js';

/** Chooses a WDM switch's test traffic, and watches what it counts at its edge. */
export class LightStage implements Stage {
  readonly worstProgramBytes: number;
  readonly info: Stage['info'];
  private readonly windows: Windows;
  private before: LightCounts | undefined;
  private figures: Decision['figures'] = {};

  constructor(
    private readonly hardware: Hardware,
    private readonly settings: WdmSettings,
    limits: LoopLimits,
  ) {
    const { pattern, windowSlots } = settings;
    this.worstProgramBytes = requireRoom("the switch's reports", SECTION_HEADER_BYTES + 1, limits);
    this.info = { fibres: hardware.fibres, wavelengths: hardware.wavelengths, pattern, windowSlots };
    this.windows = new Windows(windowSlots);
  }

  decide({ tables }: StageInput): Decision {
    const { fibres, wavelengths } = this.hardware;
    const counters = requireTable(tables, 'light-counts', COUNT_NAMES.length + wavelengths);
    const gained = this.windows.take(counters);
    if (gained) this.figures = windowFigures({ ...lightCountsOf(gained), channelSlots: gained[0] * fibres });
    const now = lightCountsOf(counters);
    const before = this.before ?? now;
    this.before = now;
    const [collided, reordered] = [
      (now.collided - before.collided) >>> 0,
      (now.reordered - before.reordered) >>> 0,
    ];
    return {
      sections: [packPattern(this.settings.pattern)],
      boardFaults: [
        collided > 0
          ? `${collided} packets collided, the last in slot ${now.collisionSlot} on its way to ${now.collisionEnd}`
          : [],
        reordered > 0 ? `${reordered} packets left the switch out of order` : [],
      ].flat(),
      figures: { ...this.figures, opticalCollided: now.collided, opticalReordered: now.reordered },
    };
  }

  check({ sections }: Decision): string[] {
    return unpackPattern(sections) === this.settings.pattern ? [] : ['this is not the configured pattern'];
  }

  view(): unknown {
    return {};
  }
}

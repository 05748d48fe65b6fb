import type { Geometry, RoutedFabric } from '../../contract/board.js';
import type { Decision, LoopLimits, Stage, StageInput } from '../../contract/family.js';
import { checkAgainstGrants, inspectSteps } from './checker.js';
import { FabricDriver } from './routed-board.js';
import type { FabricSettings } from './part.js';
import { timetable } from './timetable.js';

/** A frame or two with nothing blocked does not clear the alarm. */
const ALARM_FRAMES = 50;

/** Turns whatever matchings the board's scheduler made into the settings of every element. */
export class FabricStage implements Stage {
  readonly worstProgramBytes: number;
  readonly terms: Stage['terms'];
  private readonly driver: FabricDriver;
  private blocked: { readonly frame: number; readonly message: string } | undefined;

  constructor(
    geometry: Geometry,
    private readonly fabric: RoutedFabric,
    settings: FabricSettings | undefined,
    limits: LoopLimits,
  ) {
    this.driver = new FabricDriver(geometry, fabric, settings, limits);
    this.worstProgramBytes = this.driver.worstProgramBytes;
    this.terms = this.driver.terms;
  }

  decide({ frame, grants }: StageInput): Decision {
    const { driver } = this;
    if (!grants) throw new RangeError('no scheduler has run');
    const tables = grants.planes.map((plane, index) =>
      timetable(driver.routers[index], plane, driver.rules, frame % driver.wiring.ports),
    );
    const refusals = tables.flatMap((table) => table.refusals);
    for (const { input, output, reason } of refusals.slice(0, 1)) {
      // The first example stands while the alarm does, so that it is not published anew in every frame.
      this.blocked = {
        frame,
        message:
          this.blocked?.message ??
          `the ${this.fabric.kind} fabric refused input ${input} to output ${output}: ${reason}`,
      };
    }
    if (this.blocked && frame > this.blocked.frame + ALARM_FRAMES) this.blocked = undefined;
    return {
      sections: [
        driver.codec.pack({ cycleSlots: grants.cycleSlots ?? 0, planes: tables.map(({ steps }) => steps) }),
      ],
      lapse: tables.find(({ shortfall }) => shortfall !== undefined)?.shortfall,
      alarms: this.blocked ? [{ id: 'fabric-blocked', message: this.blocked.message }] : [],
      figures: {
        fabricSteps: Math.max(...tables.map(({ steps }) => steps.length)),
        fabricRounds: Math.max(...tables.map(({ mostRounds }) => mostRounds)),
        blockedConnections: refusals.length,
      },
    };
  }

  check({ sections, lapse }: Decision, { grants }: StageInput): string[] {
    const { driver } = this;
    const table = driver.unpack(sections);
    const { violations, slots } = inspectSteps(driver.wiring, table, driver.rules);
    if (lapse !== undefined) grants?.cutTo?.(slots);
    return [
      ...violations,
      ...checkAgainstGrants(driver.wiring.ports, slots, grants?.planes ?? [], lapse === undefined),
    ];
  }

  view(): unknown {
    return this.driver.view();
  }
}

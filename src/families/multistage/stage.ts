import type { FullGeometry } from '../../contract/board.js';
import type { LoopLimits } from '../../contract/limits.js';
import type { Decision, Stage, StageInput } from '../../contract/stage.js';
import { checkAgainstGrants, inspectSteps } from './checker.js';
import type { FabricSettings, RoutedFabric } from './part.js';
import { RoutedBoard } from './routed-board.js';
import { timetable } from './timetable.js';

/** A frame or two with nothing blocked does not clear the alarm. */
const ALARM_FRAMES = 50;

/** Turns whatever matchings the board's scheduler made into the settings of every element. */
export class FabricStage implements Stage {
  readonly worstProgramBytes: number;
  readonly info: Stage['info'];
  private readonly board: RoutedBoard;
  private blocked: { readonly frame: number; readonly message: string } | undefined;

  constructor(
    geometry: FullGeometry,
    private readonly fabric: RoutedFabric,
    settings: FabricSettings | undefined,
    limits: LoopLimits,
  ) {
    this.board = new RoutedBoard(geometry, fabric, settings, limits);
    this.worstProgramBytes = this.board.worstProgramBytes;
    this.info = this.board.info;
  }

  decide({ frame, grants }: StageInput): Decision {
    const { board } = this;
    if (!grants) throw new RangeError('no scheduler has run');
    const tables = grants.planes.map((plane, index) =>
      timetable(board.routers[index], plane, board.rules, frame % board.wiring.ports),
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
        board.codec.pack({ cycleSlots: grants.cycleSlots ?? 0, planes: tables.map(({ steps }) => steps) }),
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
    const { board } = this;
    const table = board.unpack(sections);
    const { violations, slots } = inspectSteps(board.wiring, table, board.rules);
    if (lapse !== undefined) grants?.cutTo?.(slots);
    return [
      ...violations,
      ...checkAgainstGrants(board.wiring.ports, slots, grants?.planes ?? [], lapse === undefined),
    ];
  }

  view(): unknown {
    return this.board.view();
  }
}

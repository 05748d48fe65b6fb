import { SECTION_HEADER_BYTES } from '../../../contract/board.js';
import { requireRoom, type LoopLimits } from '../../../contract/limits.js';
import { requireTable } from '../../../contract/sections.js';
import type { Alarm, Decision, Stage, StageInput } from '../../../contract/stage.js';
import type { Parameters } from '../../../machines/setup.js';
import { checkDepthChange } from '../checker-depth.js';
import { delayStages, depthWish } from '../policies/opcut-adaptive.js';
import { roundedShare } from '../watch.js';
import { COUNT_NAMES, lightCountsOf, Windows, type LightCounts } from './counts.js';
import type { Hardware } from './hardware.js';
import { DEPTH_CHANGE_BYTES, packDepthChange, unpackDepthChange } from './sections.js';

/** Overload leaves about one packet in N to cut through. Under twice that, or a quarter, is a collapse. */
function collapseShare(ports: number): number {
  return Math.min(0.25, 2 / ports);
}

/** Sets OpCut's pipeline depth by the load that the board reports. */
export class DepthStage implements Stage {
  readonly worstProgramBytes: number;
  readonly info: Stage['info'];
  private readonly loadWindows: Windows;
  private readonly collapseWindows: Windows;
  private wantedDepth: number | undefined;
  private load = 0;
  private held = { wish: 0, slots: 0 };
  private alarms: Alarm[] = [];

  constructor(
    private readonly hardware: Hardware,
    private readonly parameters: Parameters,
    windowSlots: number,
    private readonly limits: LoopLimits,
  ) {
    const { mostDepth, loadSlots, holdSlots, upPercent, downPercent, stepPercent } = parameters;
    this.worstProgramBytes = requireRoom(
      'a change of depth',
      SECTION_HEADER_BYTES + DEPTH_CHANGE_BYTES,
      limits,
    );
    this.info = { mostDepth, loadSlots, holdSlots, upPercent, downPercent, stepPercent };
    this.loadWindows = new Windows(loadSlots);
    this.collapseWindows = new Windows(windowSlots);
  }

  decide(input: StageInput): Decision {
    const counters = this.countersOf(input);
    const [depth, depthSteps] = requireTable(input.tables, 'pipeline-depth', 3);
    const [forLoad, forCollapse] = [this.loadWindows.take(counters), this.collapseWindows.take(counters)];
    let wanted = this.wantedDepth ?? depth;
    if (forLoad) wanted = this.steer(wanted, lightCountsOf(forLoad));
    if (forCollapse) this.watch(depth, lightCountsOf(forCollapse));
    this.wantedDepth = wanted;
    const stages = delayStages(this.parameters.mostDepth, wanted).reduce(
      (bits, { isOn }, bit) => bits | (Number(isOn) << bit),
      0,
    );
    return {
      sections:
        wanted === depth ? [] : [packDepthChange({ slot: this.firstSlotOf(input), depth: wanted, stages })],
      alarms: this.alarms,
      figures: { depth, wantedDepth: wanted, depthSteps, opticalLoad: this.load },
    };
  }

  check({ sections }: Decision, input: StageInput): string[] {
    const change = unpackDepthChange(sections);
    return change ? checkDepthChange(change, this.hardware.inputSlots, this.firstSlotOf(input)) : [];
  }

  view(): unknown {
    return { stages: delayStages(this.parameters.mostDepth, this.wantedDepth ?? 0) };
  }

  private countersOf({ tables }: StageInput): Uint32Array {
    return requireTable(tables, 'light-counts', COUNT_NAMES.length + 1);
  }

  private firstSlotOf(input: StageInput): number {
    return (this.countersOf(input)[0] + this.limits.leadFrames * this.hardware.slots) >>> 0;
  }

  private steer(depth: number, { slots, offered }: LightCounts): number {
    const { parameters } = this;
    this.load = roundedShare(offered, slots * this.hardware.channels);
    const wish = depthWish(parameters, depth, 100 * this.load);
    this.held = { wish, slots: wish === this.held.wish ? this.held.slots + slots : 0 };
    if (this.held.slots < parameters.holdSlots) return depth;
    this.held.slots = 0;
    const passesThrough = depth + wish === 1 && parameters.mostDepth > 1;
    return depth + (passesThrough ? 2 * wish : wish);
  }

  private watch(depth: number, { slots, offered, delivered, direct }: LightCounts): void {
    const { channels } = this.hardware;
    const percent = (part: number, whole: number): string => `${Math.round((100 * part) / whole)}%`;
    const message =
      `at depth ${depth} only ${percent(direct, delivered)} of the packets cut through, ` +
      `and the switch carries ${percent(delivered, slots * channels)} of an offered ${percent(offered, slots * channels)}; ` +
      'lower the load until the buffers drain';
    this.alarms =
      direct < collapseShare(channels) * delivered ? [{ id: 'cut-through-collapse', message }] : [];
  }
}

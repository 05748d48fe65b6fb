import { findDesign } from '../../machines/design.js';
import type { Ideal } from './design.js';
import type { Netlist } from './netlist.js';
import { DESIGNS } from './policies/index.js';
import { runTraffic, type DelayLineRun, type DelayLineTraffic } from './problems.js';
import { partsOf, type PartsList } from './sizing.js';

/** Each construction takes a few of these, and refuses the others. */
export interface DelayLineOptions {
  readonly buffer?: number;
  readonly inputs?: number;
  readonly ports?: number;
  readonly frameSlots?: number;
  readonly subframeSlots?: number;
  readonly maxDelay?: number;
  readonly longestBurst?: number;
  readonly accepted?: number;
  readonly fibres?: readonly number[];
  readonly planes?: number;
  readonly form?: string;
  readonly scale?: number;
  /** Builds it even if its fibres or planes break the construction's condition. */
  readonly force?: boolean;
}

export interface DelayLine {
  readonly id: string;
  readonly ideal: Ideal;
  readonly parts: PartsList;
  readonly netlist: Netlist;
  /** Starts empty, sets every switch in every slot, and checks what comes out against the ideal element. */
  run(traffic: DelayLineTraffic): DelayLineRun;
}

/** An interchange, queue or delay line of switches and fibre, by its id in the catalogue. */
export function designDelayLine(id: string, options: DelayLineOptions): DelayLine {
  const construction = findDesign(DESIGNS, id).build(options);
  const { ideal, netlist } = construction;
  return { id, ideal, parts: partsOf(netlist), netlist, run: (traffic) => runTraffic(construction, traffic) };
}

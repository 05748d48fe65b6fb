import type { Description } from '../../../../contract/catalogue.js';
import type { PacketGrant, Plane } from '../../../../contract/schedule.js';
import { LIU_XU_SINGH } from '../../../../contract/sources.js';
import { FairShare } from '../../../../kernels/fair-share.js';
import { floorTimes, type Ratio } from '../../../../kernels/ratio.js';
import { SparseMatrix } from '../../../../kernels/sparse-matrix.js';
import { cutAt, makespanOf } from '../../timeline.js';
import type { Setup } from '../policy.js';
import { Remainder } from '../remainder.js';

export const hybridStop: Description = {
  id: 'hybrid-stop',
  summary: 'Stops any circuit schedule as soon as a packet switch beside it can have carried the rest',
  guarantee: 'no row or column of the remainder exceeds the packet rate times the time of the stop',
  source: LIU_XU_SINGH,
};

export interface HybridPlan {
  readonly stopSlot: number;
  readonly planes: Plane[];
  readonly packetGrants: PacketGrant[];
}

/** Where even the whole frame is not enough, the packet switch takes a fair part of what is left. */
export function createHybridStop(
  { ports, reconfigSlots, frameSlots }: Pick<Setup, 'ports' | 'reconfigSlots' | 'frameSlots'>,
  packetRate: Ratio,
): (demand: SparseMatrix, planes: readonly Plane[]) => HybridPlan {
  const remainder = new Remainder(ports);
  const fairShare = new FairShare(ports);
  const granted = new SparseMatrix(ports);
  return (demand, whole) => {
    const until = (slot: number): Plane[] => whole.map((plane) => cutAt(plane, slot, reconfigSlots));
    let tooEarly = -1;
    let stopSlot = frameSlots;
    if (stopSlot === Infinity) {
      const uncovered = remainder.after(demand, whole).largestLineSum;
      const drainSlots = Math.ceil((uncovered * packetRate.denominator) / packetRate.numerator);
      stopSlot = Math.max(makespanOf(whole, reconfigSlots), drainSlots);
    }
    while (stopSlot - tooEarly > 1) {
      const slot = Math.floor((tooEarly + stopSlot) / 2);
      if (remainder.after(demand, until(slot)).largestLineSum <= floorTimes(slot, packetRate))
        stopSlot = slot;
      else tooEarly = slot;
    }
    const planes = until(stopSlot);
    fairShare.admit(remainder.after(demand, planes), floorTimes(stopSlot, packetRate), 0, granted);
    const packetGrants = Array.from({ length: granted.count }, (_, entry) => ({
      input: granted.row[entry],
      output: granted.column[entry],
      cells: granted.value[entry],
    }));
    return { stopSlot, planes, packetGrants };
  };
}

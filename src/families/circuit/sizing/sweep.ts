import type { Switching } from '../../../contract/schedule.js';
import { sizeFrame, type FrameDesign } from './frame.js';

export type SweepAxis = 'batch' | 'speedup';

export interface FrameSweep {
  axis: SweepAxis;
  reconfigSlots: number;
  ports: number[];
  /** The batch lengths or speedups tried. */
  values: number[];
  /** By value, then by port count: the design with the least speedup or the least batch; null if none works. */
  best: (FrameDesign | null)[][];
}

const PORT_COUNTS = [2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024];

export type SweepGrid = Omit<FrameSweep, 'best'> & { switching?: Switching | undefined };

/** Port counts up to `mostPorts`, against batch lengths or speedups. */
export function sweepGrid(
  axis: SweepAxis,
  mostPorts: number,
  reconfigSlots: number,
  switching?: Switching,
): SweepGrid {
  const ports = [...PORT_COUNTS.filter((count) => count < mostPorts), mostPorts];
  // Validates the question before the long part.
  sizeFrame({ ports: mostPorts, reconfigSlots, switching, batchSlots: 1 });
  const steps = 48;
  // Past about δN³ slots, exact wins everywhere.
  const longestBatch = Math.min(2 ** 40, reconfigSlots * Math.max(1000, 2 * mostPorts ** 3));
  const values = Array.from({ length: steps }, (_, step) =>
    axis === 'batch'
      ? Math.round(2 * reconfigSlots * (longestBatch / (2 * reconfigSlots)) ** (step / (steps - 1)))
      : Number((1 + 0.01 * 10_000 ** (step / (steps - 1))).toPrecision(4)),
  );
  return { axis, reconfigSlots, switching, ports, values };
}

/** Which planner wins at each port count, for one of the grid's values. */
export function sweepRow(
  { axis, reconfigSlots, switching, ports }: SweepGrid,
  value: number,
): (FrameDesign | null)[] {
  const goal = axis === 'batch' ? { batchSlots: value } : { speedup: value };
  return ports.map(
    (count) => sizeFrame({ ports: count, reconfigSlots, switching, ...goal }).designs.at(0) ?? null,
  );
}

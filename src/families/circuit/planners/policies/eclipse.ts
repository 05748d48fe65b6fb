import type { Configuration } from '../../../../contract/schedule.js';
import { append, type PlanePolicy } from '../policy.js';
import { Residual } from '../steps/residual.js';

export const eclipse: PlanePolicy = {
  kind: 'plane',
  id: 'eclipse',
  summary: 'Repeatedly takes the configuration that carries the most for each slot that it costs',
  guarantee: 'in a frame of W slots, serves at least (1 − 2δ/W)(1 − 1/e) of the most possible',
  source:
    'Bojja Venkatakrishnan, Alizadeh and Viswanath, "Costly Circuits, Submodular Schedules and Approximate ' +
    'Carathéodory Theorems", 2016',
  create({ ports, reconfigSlots, frameSlots }) {
    const residual = new Residual(ports);
    const outputs = new Int32Array(ports);
    return (demand) => {
      const configurations: Configuration[] = [];
      residual.load(demand);
      for (let room = frameSlots - reconfigSlots; residual.edgeCount > 0 && room > 0;) {
        const bestSlots = mostEfficientLength(residual, reconfigSlots);
        residual.matchFor(bestSlots);
        // With free set-ups the same matching would win again and again, until one of its pairs ran dry.
        const slots = Math.min(reconfigSlots === 0 ? residual.leastMatchedCells() : bestSlots, room);
        append(configurations, slots, residual.matchedOutputs(outputs));
        residual.serveMatching(slots);
        room -= slots + reconfigSlots;
      }
      return { configurations };
    };
  },
};

/** Guards the pruning against rounding, so that it never discards a tie. */
const PRUNING_MARGIN = 1 + 1e-9;

/**
 * The waiting value α with the most cells per α + δ, the smallest on ties. The answer is that of trying
 * them all: cells(α) never falls and cells(α)/α never rises, which rules out whole ranges.
 */
function mostEfficientLength(residual: Residual, reconfigSlots: number): number {
  const lengths = distinctValues(residual);
  let best = { index: 0, rate: 0 };

  function cellsAt(index: number): number {
    const cells = residual.matchFor(lengths[index]);
    const rate = cells / (lengths[index] + reconfigSlots);
    if (rate > best.rate || (rate === best.rate && index < best.index)) best = { index, rate };
    return cells;
  }

  const last = lengths.length - 1;
  const ranges = [{ low: 0, lowCells: cellsAt(0), high: last, highCells: cellsAt(last) }];
  for (const { low, lowCells, high, highCells } of ranges) {
    if (high - low < 2) continue;
    const earliestFull = Math.max(lengths[low + 1], (lengths[low] * highCells) / lowCells);
    if ((highCells / (earliestFull + reconfigSlots)) * PRUNING_MARGIN < best.rate) continue;
    const middle = (low + high) >> 1;
    const cells = cellsAt(middle);
    ranges.push(
      { low, lowCells, high: middle, highCells: cells },
      { low: middle, lowCells: cells, high, highCells },
    );
  }
  return lengths[best.index];
}

function distinctValues({ ports, start, end, cells, edgeCount }: Residual): Float64Array {
  const values = new Float64Array(edgeCount);
  for (let row = 0, count = 0; row < ports; row++) {
    for (let edge = start[row]; edge < end[row]; edge++) values[count++] = cells[edge];
  }
  return values.sort().filter((value, index) => index === 0 || value !== values[index - 1]);
}

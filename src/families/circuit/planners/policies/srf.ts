import type { Configuration } from '../../../../contract/schedule.js';
import { WU_YEUNG_WANG } from '../../../../contract/sources.js';
import { pairedPorts } from '../bounds.js';
import { batchOf, type PlanePolicy } from '../policy.js';
import { quantumRule, QuotientCover } from '../steps/quotient.js';

export const srf: PlanePolicy = {
  kind: 'plane',
  id: 'srf',
  summary: 'ADAPTIVE with the residues scheduled first, so that half of their configurations are halved',
  guarantee: 'for any K over N, at most K configurations of about T(1 + 3N/(4(K−N))) slots in all',
  source: WU_YEUNG_WANG,
  create(setup) {
    const { ports } = setup;
    const paired = pairedPorts('srf', ports);
    const quotient = new QuotientCover(ports);
    const quantumFor = quantumRule('srf', setup);
    const isLarge = new Uint8Array(paired * paired);
    const lasting =
      (slots: number) =>
      (outputs: number[]): Configuration => ({
        slots,
        outputs: outputs.slice(0, ports).map((output) => (output < ports ? output : -1)),
      });

    return (demand) => {
      const { count, row, column, value } = demand;
      const quantum = quantumFor(batchOf(setup, demand));
      const lightSlots = Math.ceil(quantum / 2);
      isLarge.fill(0);
      for (let entry = 0; entry < count; entry++) {
        if (value[entry] % quantum > lightSlots) isLarge[row[entry] * paired + column[entry]] = 1;
      }
      const { heavy, light } = arrangeResidues(paired, isLarge);
      // What stays marked is a large residue in a light configuration. It needs a whole quantum after all.
      for (const outputs of heavy) outputs.forEach((output, input) => (isLarge[input * paired + output] = 0));
      const coarse = quotient.cover(
        demand,
        quantum,
        (entry) => Math.floor(value[entry] / quantum) + isLarge[row[entry] * paired + column[entry]],
      );
      return { configurations: coarse.concat(heavy.map(lasting(quantum)), light.map(lasting(lightSlots))) };
    };
  },
};

/**
 * Covers an even square with N/2 heavy and N/2 light permutations, so that the light ones hold at most
 * half, rounded up, of each line's marks. Each group of four mirrored cells gives one diagonal to each.
 */
export function arrangeResidues(size: number, marks: Uint8Array): { heavy: number[][]; light: number[][] } {
  const half = size / 2;
  const blank = (): number[][] => Array.from({ length: half }, () => new Array<number>(size).fill(-1));
  const [heavy, light] = [blank(), blank()];
  // For each mirrored pair of lines, whether its first line had the heavy mark last time.
  const rowTurns = new Map<number, boolean>();
  const columnTurns = new Map<number, boolean>();

  for (let index = 0; index < half; index++) {
    for (let top = 0; top < half; top++) {
      const left = (top + index) % half;
      const [bottom, right] = [size - 1 - top, size - 1 - left];
      const [topLeft, topRight] = [marks[top * size + left], marks[top * size + right]];
      const main = topLeft + marks[bottom * size + right];
      const anti = topRight + marks[bottom * size + left];
      let mainIsHeavy = main >= anti;
      if (main === 1 && anti === 1) {
        const [turns, pair] = topLeft === topRight ? [columnTurns, left] : [rowTurns, top];
        const mainFavoursFirst = topLeft === 1;
        const favourFirst = !(turns.get(pair) ?? !mainFavoursFirst);
        turns.set(pair, favourFirst);
        mainIsHeavy = favourFirst === mainFavoursFirst;
      }
      const [withMain, withAnti] = mainIsHeavy ? [heavy[index], light[index]] : [light[index], heavy[index]];
      [withMain[top], withMain[bottom], withAnti[top], withAnti[bottom]] = [left, right, right, left];
    }
  }
  return { heavy, light };
}

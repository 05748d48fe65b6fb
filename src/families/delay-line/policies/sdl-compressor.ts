import { z } from 'zod';
import { bitsFor } from '../../../kernels/bits.js';
import { defineDesign, OPTION } from '../design.js';
import { bookedLine } from '../logic/lines.js';
import { doublings } from '../netlist.js';

export const compressor = defineDesign(
  {
    id: 'sdl-compressor',
    summary: 'Cells with loops 1, 2, 4, … that close the gaps between packets, or mirrored, open them.',
    guarantee: 'Delays up to 2^k - 1 on k switches, if packets that overlap leave in consecutive slots.',
    roles: ['tabled', 'sizing'],
  },
  {
    maxDelay: OPTION.slots,
    form: z.enum(['compressor', 'decompressor']).default('compressor'),
    scale: OPTION.scale.optional(),
  },
  ({ maxDelay, form, scale = maxDelay + 1 }, builder) => {
    const isMirror = form === 'decompressor';
    const inOrder = <Item>(items: Item[]): Item[] => (isMirror ? items.toReversed() : items);
    let [line] = builder.addInputs(1);
    const parts = inOrder([
      { name: 'cell', unit: 1, most: scale - 1 },
      { name: 'scaled cell', unit: scale, most: Math.floor(maxDelay / scale) },
    ]).map(({ name, unit, most }) => {
      const { cells, output } = builder.addCells(name, line, inOrder(doublings(bitsFor(most), unit)));
      line = output;
      return { cells, unit, most };
    });
    return bookedLine(
      builder.finish([line]),
      { leastDelay: 0, maxDelay, order: isMirror ? 'decompressing' : 'compressing' },
      (timetable) => (slot, delay) => {
        for (const { cells, unit, most } of parts)
          slot = timetable.visitByBits(cells, slot, Math.floor(delay / unit) % (most + 1), unit);
      },
    );
  },
);

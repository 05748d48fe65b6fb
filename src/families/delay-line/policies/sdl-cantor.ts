import { z } from 'zod';
import { integer } from '../../../contract/problem.js';
import { bitsFor } from '../../../kernels/bits.js';
import { InputError, UnmetError } from '../../../kernels/errors.js';
import { defineDesign, OPTION } from '../design.js';
import { bookedLine } from '../logic/lines.js';
import type { Timetable } from '../logic/timetable.js';
import type { Chain, NetlistBuilder } from '../netlist.js';

/** A plane from one level inward. */
interface Nest {
  readonly output: number;
  /** Turns back at level `layer`, taking the bits of `early` on the way in and of `late` from there on. */
  route(timetable: Timetable, slot: number, layer: number, early: number, late: number): number;
}

export const cantor = defineDesign(
  {
    id: 'sdl-cantor',
    summary:
      'A line that gives each packet any delay, on parallel planes of cells: a Cantor network in time.',
    guarantee: 'Any distinct departures with delays up to 2^k - 1, on ⌈3k/2⌉ planes, and no rerouting.',
    roles: ['tabled', 'sizing'],
  },
  {
    maxDelay: OPTION.slots.max(4095),
    form: z.enum(['layered', 'plain']).default('layered'),
    planes: integer(1, 64).optional(),
    force: OPTION.force,
  },
  (options, builder) => {
    const levels = bitsFor(options.maxDelay);
    const [needed, isLayered] = [Math.ceil((3 * levels) / 2), options.form === 'layered'];
    const { planes: count = needed, maxDelay } = options;
    if (count < needed && !options.force)
      throw new InputError(
        `planes is ${count}, but delays of k = ${levels} bits may block with fewer than ⌈3k/2⌉ = ${needed}`,
      );
    const entry = builder.addSwitch('entry', builder.addInputs(1), count);
    const planes = entry.outlets.map((link, plane) =>
      addNest(builder, `plane ${plane}`, link, 1, levels, isLayered),
    );
    const ends = planes.map(({ output }) => output);
    const exit = builder.addSwitch('exit', ends, 1);
    return bookedLine(
      builder.finish(exit.outlets),
      { leastDelay: isLayered ? 0 : 2 ** (levels - 1) - 1, maxDelay, order: 'any' },
      (timetable) => (slot, delay) => {
        const layer = isLayered ? Math.max(1, bitsFor(delay)) : levels;
        for (let plane = 0; plane < count; plane++) {
          for (let early = 0; early < 2 ** (layer - 1); early++) {
            if (!timetable.tryRoute(() => planes[plane].route(timetable, slot, layer, early, delay - early)))
              continue;
            timetable.connect(entry, slot, 0, plane);
            timetable.connect(exit, slot + delay, plane, 0);
            return;
          }
        }
        throw new UnmetError(`the packet of slot ${slot} is blocked: no plane has a free route for it`);
      },
    );
  },
);

function addNest(
  builder: NetlistBuilder,
  name: string,
  input: number,
  level: number,
  levels: number,
  isLayered: boolean,
): Nest {
  const addCell = (role: string, line: number): Chain =>
    builder.addCells(`${name} ${role} ${level}`, line, [2 ** (level - 1)]);
  if (level === levels) {
    const { cells, output } = addCell('turn', input);
    return {
      output,
      route: (timetable, slot, _layer, _early, late) => timetable.visitByBits(cells, slot, late),
    };
  }
  const fork = isLayered ? builder.addSwitch(`${name} fork ${level}`, [input], 2) : undefined;
  const inward = addCell('in', fork?.outlets[0] ?? input);
  const inner = addNest(builder, name, inward.output, level + 1, levels, isLayered);
  const outward = addCell('out', inner.output);
  const through: Nest = {
    output: outward.output,
    route(timetable, slot, layer, early, late) {
      const entered = timetable.visitByBits(inward.cells, slot, early);
      return timetable.visitByBits(outward.cells, inner.route(timetable, entered, layer, early, late), late);
    },
  };
  if (!fork) return through;
  const bypass = addCell('turn', fork.outlets[1]);
  const join = builder.addSwitch(`${name} join ${level}`, [through.output, bypass.output], 1);
  return {
    output: join.outlets[0],
    route(timetable, slot, layer, early, late) {
      const turns = layer === level;
      timetable.connect(fork, slot, 0, Number(turns));
      const left = turns
        ? timetable.visitByBits(bypass.cells, slot, late)
        : through.route(timetable, slot, layer, early, late);
      timetable.connect(join, left, Number(turns), 0);
      return left;
    },
  };
}

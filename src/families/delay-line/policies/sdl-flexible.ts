import { z } from 'zod';
import { InputError, UnmetError } from '../../../kernels/errors.js';
import { defineDesign, IDLE, OPTION } from '../design.js';
import { lineDesign, takeDue, type SteppedLine } from '../logic/lines.js';
import { DARK, select, setCell, type NetlistBuilder, type Switch } from '../netlist.js';

const PLANES = 3;

export const flexible = defineDesign(
  {
    id: 'sdl-flexible',
    summary:
      'A line that gives each packet any delay: three planes of three shorter lines, or cells, or fibres.',
    guarantee: 'Any distinct departures with delays up to B² - 1, on 10B - 4 switches, and no rerouting.',
    roles: ['tabled', 'sizing'],
  },
  {
    maxDelay: OPTION.slots.max(4095),
    form: z.enum(['three-stage', 'cells', 'fibres']).default('three-stage'),
    scale: OPTION.scale.optional(),
  },
  ({ maxDelay, form, scale }, builder) => {
    if (scale !== undefined && form !== 'three-stage')
      throw new InputError('scale is for the form three-stage');
    const [input] = builder.addInputs(1);
    const addLine = (): SteppedLine => {
      if (form === 'cells') return addUnitCells(builder, 'cell', input, maxDelay);
      if (form === 'fibres') return addFibres(builder, input, maxDelay);
      return addPlanes(builder, '', input, maxDelay, scale);
    };
    const line = addLine();
    return lineDesign(builder.finish([line.output]), { leastDelay: 0, maxDelay, order: 'any' }, (state) => {
      const step = line.control(state);
      return {
        step(slot, headers, settings) {
          step(slot, headers[0], settings);
        },
      };
    });
  },
);

function addFibres(builder: NetlistBuilder, input: number, maxDelay: number): SteppedLine {
  const entry = builder.addSwitch('entry', [input], maxDelay + 1);
  const fibres = entry.outlets.map((link, delay) => builder.addFibre(link, delay));
  const exit = builder.addSwitch('exit', fibres, 1);
  return {
    output: exit.outlets[0],
    control(state) {
      const due = state.int32(maxDelay + 1, IDLE);
      return (slot, delay, settings) => {
        settings[entry.firstInlet] = delay === IDLE ? DARK : delay;
        if (delay !== IDLE) due[(slot + delay) % due.length] = delay;
        select(settings, exit, takeDue(due, slot));
      };
    },
  };
}

/** A packet waits in one cell for its whole delay, which is in units of `scale` slots. */
function addUnitCells(
  builder: NetlistBuilder,
  name: string,
  input: number,
  count: number,
  scale = 1,
): SteppedLine {
  const { cells, output } = builder.addCells(name, input, new Array<number>(count).fill(scale));
  return {
    output,
    control(state) {
      const turnsLeft = state.int32(scale * count);
      return (slot, delay, settings) => {
        const first = (slot % scale) * count;
        let [emptied, free] = [-1, -1];
        for (let cell = 0; cell < count; cell++) {
          if (turnsLeft[first + cell] === 0) free = cell;
          else if (--turnsLeft[first + cell] === 0) emptied = cell;
        }
        // An arrival must take the cell being emptied: in any other, it would meet the packet that leaves.
        const crossed = emptied < 0 && delay > 0 ? free : emptied;
        if (delay > 0) turnsLeft[first + crossed] = delay;
        for (let cell = 0; cell < count; cell++) setCell(settings, cells[cell], cell === crossed);
      };
    },
  };
}

/** A Clos network in time, beside one short line for the delays that are below its range. */
export function addPlanes(
  builder: NetlistBuilder,
  prefix: string,
  input: number,
  maxDelay: number,
  scale = Math.ceil(Math.sqrt(maxDelay + 1)),
): SteppedLine {
  const forks: Switch[] = [];
  const joins: Switch[] = [];
  let line = input;
  const planes = Array.from({ length: PLANES }, (_, plane) => {
    const fork = builder.addSwitch(`${prefix}fork ${plane}`, [line], 2);
    forks.push(fork);
    line = fork.outlets[1];
    const first = addUnitCells(builder, `${prefix}plane ${plane} first`, fork.outlets[0], scale - 1);
    const middle = addUnitCells(
      builder,
      `${prefix}plane ${plane} middle`,
      first.output,
      Math.floor(maxDelay / scale),
      scale,
    );
    return [first, middle, addUnitCells(builder, `${prefix}plane ${plane} last`, middle.output, scale - 1)];
  });
  const short = addUnitCells(builder, `${prefix}short`, line, scale - 1);
  line = short.output;
  for (let plane = PLANES - 1; plane >= 0; plane--) {
    joins[plane] = builder.addSwitch(`${prefix}join ${plane}`, [planes[plane][2].output, line], 1);
    line = joins[plane].outlets[0];
  }
  return {
    output: line,
    control(state) {
      const rows = maxDelay + 1;
      const steps = planes.map((stages) => stages.map((stage) => stage.control(state)));
      const stepShort = short.control(state);
      // By plane, stage and slot: the delay of the packet that is to enter that stage then.
      const due = planes.map((stages) => stages.map(() => state.int32(rows, IDLE)));
      const exits = state.int32(rows, IDLE);
      const book = (slot: number, delay: number): number => {
        for (let plane = 0; plane < PLANES; plane++) {
          const [first, middle, last] = due[plane];
          for (let early = 0; early < scale; early++) {
            const late = (delay - early) % scale;
            const [toMiddle, toLast] = [(slot + early) % rows, (slot + delay - late) % rows];
            if (middle[toMiddle] !== IDLE || last[toLast] !== IDLE) continue;
            first[slot % rows] = early;
            middle[toMiddle] = (delay - early - late) / scale;
            last[toLast] = late;
            return plane;
          }
        }
        throw new UnmetError(`no plane has a free route for the packet of slot ${slot}`);
      };
      return (slot, delay, settings) => {
        const entered = delay < scale - 1 ? PLANES : book(slot, delay);
        if (delay !== IDLE) exits[(slot + delay) % rows] = entered;
        const left = takeDue(exits, slot);
        stepShort(slot, entered === PLANES ? delay : IDLE, settings);
        for (let plane = 0; plane < PLANES; plane++) {
          settings[forks[plane].firstInlet] = Number(plane !== entered);
          select(settings, joins[plane], Number(plane !== left));
          for (let stage = 0; stage < 3; stage++)
            steps[plane][stage](slot, takeDue(due[plane][stage], slot), settings);
        }
      };
    },
  };
}

import { IDLE, type Construction } from '#dist/families/delay-line/design.js';
import { Simulator } from '#dist/families/delay-line/model.js';
import type { Netlist } from '#dist/families/delay-line/netlist.js';
import { randomTraffic } from '#dist/families/delay-line/patterns.js';
import { DESIGNS } from '#dist/families/delay-line/policies/index.js';
import { runChecked } from '#dist/families/delay-line/runs.js';
import { partsOf } from '#dist/families/delay-line/sizing.js';
import { quantile } from '#dist/kernels/arrays.js';
import { findDesign } from '#dist/machines/design.js';
import { State } from '#dist/machines/state.js';
import { heading, range, startTable, verdict } from './support/report.js';
import type { Section } from './support/section.js';
import { timed } from './support/timed.js';

const TRAFFIC_SLOTS = 20_000;
const TARGET_MILLIONS = 20;

/** The labels and settings of every slot of a checked run, which ends empty. */
type Recording = readonly (readonly [Int32Array, Int32Array])[];

function record(design: Construction, seed: number): Recording {
  const slots: [Int32Array, Int32Array][] = [];
  const traffic = randomTraffic(design, TRAFFIC_SLOTS, seed);
  const violation = runChecked(design, traffic, ({ slot }, settings) => {
    const labels = Int32Array.from(design.netlist.inputs, (_, input) =>
      (traffic.arrivals.at(slot)?.[input] ?? IDLE) === IDLE ? 0 : slot + 1,
    );
    slots.push([labels, settings.slice()]);
  });
  if (violation) throw new Error(`slot ${violation.slot}: ${violation.message}`);
  return slots;
}

function nanosecondsASlot(netlist: Netlist, recording: Recording): number {
  const simulator = new Simulator(netlist, new State());
  const play = (): void => {
    for (const slot of recording) simulator.step(slot[0], slot[1]);
  };
  return (
    (1e6 *
      quantile(
        range(15).map(() => timed(play)[1]),
        0.5,
      )) /
    recording.length
  );
}

function benchSimulator(seed: number): void {
  heading('The netlist simulator');
  const row = startTable(
    'design',
    'switches',
    'fibre slots',
    'ns a slot',
    'million switch-steps a second',
    `${TARGET_MILLIONS} or more`,
  );
  const designs: [string, Record<string, number>][] = [
    ['sdl-fifo', { buffer: 15 }],
    ['sdl-fifo', { buffer: 255 }],
    ['sdl-fifo', { buffer: 4095 }],
    ['sdl-mux-2', { buffer: 1023 }],
    ['tsi-benes', { frameSlots: 1024 }],
    ['sdl-flexible', { maxDelay: 255 }],
  ];
  for (const [id, options] of designs) {
    const design = findDesign(DESIGNS, id).build(options);
    const { switches, fibreSlots } = partsOf(design.netlist);
    const cost = nanosecondsASlot(design.netlist, record(design, seed));
    const millions = (1e3 * switches) / cost;
    const name = `${id} ${Object.entries(options).flat().join(' ')}`;
    row(
      name,
      switches,
      fibreSlots,
      cost.toFixed(0),
      millions.toFixed(0),
      verdict(millions >= TARGET_MILLIONS),
    );
  }
  benchLongFibres(seed);
}

/** Stretching every fibre m times gives m interleaved copies, so each recorded slot is played m times. */
function benchLongFibres(seed: number): void {
  heading('The same switches with longer fibres');
  const row = startTable('fibre slots', 'ns a slot');
  const design = findDesign(DESIGNS, 'sdl-fifo').build({ buffer: 255 });
  const recording = record(design, seed);
  for (const stretch of [4, 16, 64]) {
    const fibres = design.netlist.fibres.map((fibre) => ({ ...fibre, slots: fibre.slots * stretch }));
    const netlist = { ...design.netlist, fibres };
    const stretched = recording.flatMap((slot) => range(stretch).map(() => slot));
    row(partsOf(netlist).fibreSlots, nanosecondsASlot(netlist, stretched).toFixed(0));
  }
}

export const DELAY_LINE_SECTIONS: Record<string, Section> = { 'delay-line': benchSimulator };

import { SwitchMachine } from '#dist/families/load-balanced/machine.js';
import { foff } from '#dist/families/load-balanced/policies/foff.js';
import { SCHEDULE_PHASES, scheduleCards } from '#dist/families/load-balanced/policies/linecard-schedule.js';
import { rotations } from '#dist/families/load-balanced/policies/mems-fabric.js';
import { dealRing, doesRingFit } from '#dist/families/load-balanced/policies/ring-schedule.js';
import { Parts, type PartFlags } from '#dist/families/load-balanced/racks/chassis.js';
import { EpochPlanner, PLANNING_STEPS } from '#dist/families/load-balanced/racks/epoch-planner.js';
import { Population } from '#dist/families/load-balanced/racks/population.js';
import { mean, quantile } from '#dist/kernels/arrays.js';
import { Random } from '#dist/kernels/random.js';
import { resolveSetup } from '#dist/machines/setup.js';
import { benchRecovery } from './recovery.js';
import { heading, range, startTable, verdict } from './support/report.js';
import type { Section } from './support/section.js';
import { timed } from './support/timed.js';

const [RACKS, CARDS_PER_RACK, SWITCHES] = [40, 16, 55];
const RUNS = 1000;
const PARTS = new Parts({
  racks: RACKS,
  cardsPerRack: CARDS_PER_RACK,
  switches: SWITCHES,
  slices: 32,
  spareSlices: 1,
  settleMicroseconds: 0,
  canDrill: false,
});

type Placement = (random: Random) => PartFlags;

function withCards(ports: Iterable<number>): PartFlags {
  const alive = new Uint8Array(PARTS.count).fill(1, PARTS.cards);
  for (const port of ports) alive[port] = 1;
  return alive;
}

/** The published experiment: cards placed uniformly at random. */
const uniform =
  (least: number, most: number): Placement =>
  (random) =>
    withCards(
      random.permutation(new Int32Array(PARTS.cards)).subarray(0, least + random.below(most - least + 1)),
    );

/** Some nearly full racks among nearly empty ones, drawn until the ring does not fit. */
const uneven =
  (least: number): Placement =>
  (random) => {
    for (;;) {
      const fullRacks = 1 + random.below(15);
      const alive = withCards(
        [...random.permutation(new Int32Array(RACKS))].flatMap((rack, rank) =>
          range(rank < fullRacks ? 12 + random.below(5) : random.below(3), rack * CARDS_PER_RACK),
        ),
      );
      const population = new Population(PARTS.sizesOf(alive));
      if (population.cards >= least && !doesRingFit(population, dealRing(population))) return alive;
    }
  };

/** Adds the time since the last lap to the phase that is named. */
function stopwatch(): { totalsMs: Record<string, number | undefined>; lap: (phase: string) => void } {
  const totalsMs: Record<string, number | undefined> = {};
  let lastMs = performance.now();
  return {
    totalsMs,
    lap(phase) {
      const nowMs = performance.now();
      totalsMs[phase] = (totalsMs[phase] ?? 0) + nowMs - lastMs;
      lastMs = nowMs;
    },
  };
}

const fixed = (value: number): string => value.toFixed(2);

function benchHotPlug(seed: number): void {
  heading(
    `An epoch for 40 racks of 16, from the living parts to checked bytes: ${RUNS} populations a row, in ms`,
  );
  const row = startTable(
    'cards',
    'on the ring',
    'best',
    'median',
    'mean',
    'p99',
    'worst',
    ...PLANNING_STEPS,
    'target',
  );
  const random = new Random(seed);
  const planner = new EpochPlanner(PARTS, { construction: 'auto', fullTables: false });
  planner.warmUp();
  const bands = range(13).map((band) => [50 * band + 1, Math.min(640, 50 * band + 50)]);
  const rows: [string, Placement][] = [
    ...bands.map(([least, most]): [string, Placement] => [`${least} to ${most}`, uniform(least, most)]),
    ['uneven', uneven(1)],
    ['uneven, 220 or more', uneven(220)],
  ];
  for (const [name, place] of rows) {
    const runs = range(RUNS).map(() => {
      const [alive, mirrors] = [place(random), rotations(RACKS, SWITCHES)];
      const { totalsMs, lap } = stopwatch();
      const { bytes, method } = planner.plan(1, alive, mirrors, lap);
      const problem = planner.check(bytes, alive);
      lap('check');
      if (problem !== undefined) throw new Error(problem);
      return { method, stepsMs: PLANNING_STEPS.map((step) => totalsMs[step] ?? 0) };
    });
    const times = runs.map(({ stepsMs }) => stepsMs.reduce((a, b) => a + b));
    const [best, median, p99, worst] = [0, 0.5, 0.99, 1].map((share) => quantile(times, share));
    row(
      name,
      runs.filter(({ method }) => method === 'ring').length,
      ...[best, median, mean(times), p99, worst].map(fixed),
      ...PLANNING_STEPS.map((_, step) => fixed(mean(runs.map(({ stepsMs }) => stepsMs[step])))),
      verdict(median <= 15 && p99 < 50),
    );
  }
}

function benchConstructions(seed: number): void {
  heading('The schedule alone, by construction and phase: means of 20 populations, in ms');
  const row = startTable('cards', 'construction', 'total', 'over auto', ...SCHEDULE_PHASES);
  const placements: [string, Placement][] = [
    ['uneven, 220 or more', uneven(220)],
    ['301 to 350', uniform(301, 350)],
    ['601 to 639', uniform(601, 639)],
    ['640', uniform(640, 640)],
  ];
  for (const [name, place] of placements) {
    const random = new Random(seed);
    const populations = range(20).map(() => new Population(PARTS.sizesOf(place(random))));
    let autoMs = 0;
    for (const construction of ['auto', 'slepian-duguid', 'birkhoff'] as const) {
      for (const population of populations.slice(-3)) scheduleCards(population, construction);
      const { totalsMs, lap } = stopwatch();
      const [, totalMs] = timed(() =>
        populations.map((population) => scheduleCards(population, construction, lap)),
      );
      autoMs ||= totalMs;
      const phases = SCHEDULE_PHASES.map((phase) => fixed((totalsMs[phase] ?? 0) / populations.length));
      row(
        name,
        construction,
        fixed(totalMs / populations.length),
        `${(totalMs / autoMs).toFixed(1)}×`,
        ...phases,
      );
    }
  }
}

function benchFoff(seed: number): void {
  heading('FOFF in the frame model at load 0.9, making its traffic too');
  const row = startTable('ports', 'pattern', 'millions of cells a second', 'target');
  for (const [ports, pattern] of [
    [8, 'random'],
    [32, 'random'],
    [32, 'bursty'],
    [128, 'random'],
  ] as const) {
    const machine = new SwitchMachine(foff, resolveSetup(foff, { ports }));
    const source = machine.pattern(pattern, seed);
    const delivered = (): number => machine.meters.tallies.subarray(ports).reduce((a, b) => a + b);
    const rates = range(6).map(() => {
      const before = delivered();
      const [, elapsedMs] = timed(() => {
        machine.run(source, 2 ** 21 / ports);
      });
      return (delivered() - before) / elapsedMs / 1000;
    });
    const rate = quantile(rates.slice(1), 0.5);
    row(ports, pattern, rate.toFixed(1), ports === 32 ? verdict(rate >= 5) : '');
  }
}

export const LOAD_BALANCED_SECTIONS: Record<string, Section> = {
  'hot-plug': benchHotPlug,
  constructions: benchConstructions,
  recovery: benchRecovery,
  foff: benchFoff,
};

import { setTimeout as sleep } from 'node:timers/promises';
import { spawnEmulator } from '#dist/app/emulator-child.js';
import { controlSettings } from '#dist/app/from-config.js';
import { Controller, type Stats } from '#dist/controller/controller.js';
import { PlanningThread } from '#dist/controller/planning-thread.js';
import type { PartName } from '#dist/families/load-balanced/racks/chassis.js';
import { mean, quantile } from '#dist/kernels/arrays.js';
import { Random } from '#dist/kernels/random.js';
import { systemClock } from '#dist/link/clock.js';
import { dialerFor } from '#dist/link/dial.js';
import { boardWith } from './support/boards.js';
import { heading, startTable, verdict } from './support/report.js';

const ROUNDS = 100;
const PATIENCE_MS = 10_000;

/** The real controller and its planning thread, and the emulator in a process of its own behind a window file. */
export async function benchRecovery(seed: number): Promise<void> {
  const config = boardWith('chassis-640');
  const random = new Random(seed);
  const emulator = await spawnEmulator(config);
  const planning = new PlanningThread({}, (error) => {
    throw error;
  });
  const settings = controlSettings(config);
  const dial = dialerFor(emulator.address);
  const controller = new Controller({ dial, clock: systemClock, random, planning, settings, observer: {} });
  const until = async (holds: (stats: Stats) => boolean): Promise<Stats> => {
    for (const endMs = performance.now() + PATIENCE_MS; performance.now() < endMs;) {
      await sleep(20);
      const stats = controller.stats();
      if (holds(stats)) return stats;
    }
    throw new Error(`the chassis did not recover: ${JSON.stringify(controller.alarms())}`);
  };
  const recover = (command: string, part: PartName): Promise<Stats> => {
    const { recoveries } = controller.stats();
    controller.obey(command, part, () => undefined);
    return until((stats) => stats.recoveries > recoveries);
  };

  try {
    controller.start();
    await until(({ chassisState }) => chassisState === 'running');
    const runs: Record<string, Stats[]> = {};
    const note = (event: string, stats: Stats): number => (runs[event] ??= []).push(stats);
    for (let round = 0; round < ROUNDS; round++) {
      const card: PartName = { part: 'card', number: random.below(40), place: random.below(16) };
      const rack: PartName = { part: 'rack', number: random.below(40) };
      note('a card is pulled', await recover('pull', card));
      note('it is put back', await recover('insert', card));
      note('a rack is lost', await recover('pull', rack));
      note('it returns', await recover('insert', rack));
    }
    // Each of these is in use, and 15 are spare.
    for (let number = 15; number < 30; number++)
      note('a switch dies', await recover('pull', { part: 'switch', number }));
    report({ ...runs, all: Object.values(runs).flat() }, controller.stats());
  } finally {
    controller.stop();
    await Promise.all([planning.stop(), emulator.stop()]);
  }
}

function report(
  runs: Record<string, Stats[]>,
  { violations, cellsReordered, frames, fallbackFrames }: Stats,
): void {
  heading("From an event to the commit of its epoch, at 640 cards over the window: ms by the board's clock");
  const row = startTable(
    'event',
    'runs',
    'median',
    'p99',
    'worst',
    'of which planning and check',
    'then to the frame',
    'mirrors moved',
    'settling',
    'to the new epoch, p99',
    'target',
  );
  for (const [event, all] of Object.entries(runs)) {
    const ms = (name: string): number[] => all.map((stats) => Number(stats[`${name}Microseconds`]) / 1000);
    const [median, p99, worst] = [0.5, 0.99, 1].map((share) => quantile(ms('eventToCommit'), share));
    const host = ['Mirrors', 'Schedule', 'Tables', 'Check'].reduce(
      (total, step) => total + mean(ms(`recovery${step}`)),
      0,
    );
    const figures = [
      median,
      p99,
      worst,
      host,
      mean(ms('recoveryBoundary')),
      mean(all.map((stats) => Number(stats.mirrorsMoved))),
      mean(ms('recoverySettling')),
      quantile(ms('recovery'), 0.99),
    ];
    row(
      event,
      all.length,
      ...figures.map((value) => value.toFixed(1)),
      event === 'all' ? verdict(p99 < 50 && violations === 0) : '',
    );
  }
  console.log(
    `\n${fallbackFrames} of ${frames} frames had no program; ${violations} violations; ${cellsReordered} cells out of order.`,
  );
}

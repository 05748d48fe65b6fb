import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate as turn, setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { withTraffic } from '#dist/app/emulation.js';
import { recoveryBound, runWithFaults, UPSETS } from '#dist/app/fault-run.js';
import { Simulation } from '#dist/app/simulation.js';
import { quantile } from '#dist/kernels/arrays.js';
import { Random } from '#dist/kernels/random.js';
import { routeTo } from '#dist/telemetry/broker-login.js';
import { Broker } from '#dist/telemetry/broker.js';
import { toJson } from '#dist/telemetry/json.js';
import { createLogger } from '#dist/telemetry/log.js';
import { Publisher } from '#dist/telemetry/publisher.js';
import { boardWith } from './support/boards.js';
import { heading, range, startTable, verdict } from './support/report.js';
import type { Section } from './support/section.js';

/** All have frames of 20 ms. A seed's board is the one at its remainder. */
const FAULT_BOARDS = ['circuit-per-port', 'line-cards', 'circuit-16', 'buffer-supervised'];
const FAULT_SEEDS = Number(process.env.HEDDLE_FAULT_SEEDS ?? 10_000);

const PARTS = 10;
const FRAMES_IN_A_PART = 100_000;
/** A little more often than the daemon's four messages a second. */
const FRAMES_BETWEEN_STATS = 10;
const ROUNDS_BETWEEN_FRESH = 10;
const CONNECTING_MS = 500;
const MOST_HEAP_GROWTH_BYTES = 2 ** 20;
const MOST_SLOWING = 1.25;

const USAGE_AT_EXIT =
  "data:text/javascript,process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))";

function benchFaults(firstSeed: number): void {
  heading(`${FAULT_SEEDS.toLocaleString('en-US')} runs with faults, from seed ${firstSeed}`);
  const configs = FAULT_BOARDS.map((name) => boardWith(name));
  const recoveries = new Map(UPSETS.map((upset) => [upset, [] as number[]]));
  let [frames, failures] = [0, 0];
  for (let seed = firstSeed; seed < firstSeed + FAULT_SEEDS; seed++) {
    const result = runWithFaults(configs[seed % configs.length], seed);
    frames += result.frames;
    for (const recovery of result.recoveries) recoveries.get(recovery.upset)?.push(recovery.frames);
    if (result.failure === undefined) continue;
    failures++;
    console.log(`${FAULT_BOARDS[seed % configs.length]}, ${result.failure}`);
  }
  const row = startTable('fault', 'times', 'frames to recover: median', 'p99', 'most');
  for (const [upset, counts] of recoveries)
    row(upset, counts.length, ...[0.5, 0.99, 1].map((share) => quantile(Float64Array.from(counts), share)));
  const bound = recoveryBound(20_000, 2);
  console.log(
    `\n${frames.toLocaleString('en-US')} frames, a bound of ${bound} on recovery, and ${failures} failed runs: ${verdict(failures === 0)}`,
  );
}

/** The demo's board in virtual time, reporting through two real clients: one has its broker, and one has lost it. */
async function benchMillionFrames(seed: number): Promise<void> {
  heading('A million frames, reporting to one broker that is there and one that is away');
  const [present, absent] = [await Broker.create(), await Broker.create()];
  const url = `mqtt://127.0.0.1:${await absent.listen('127.0.0.1', 0, false)}`;
  const presence = { board: 'demo', answer: () => Promise.reject(new Error('nothing asks')) };
  const publishers = [present.route, routeTo({ url })].map(
    (route) => new Publisher(route, presence, createLogger('silent')),
  );
  await sleep(CONNECTING_MS);
  await absent.stop();

  const config = withTraffic(boardWith('line-cards'), { seed });
  const simulation = new Simulation(config);
  const row = startTable(
    'frames',
    'heap and buffers, KiB',
    'µs a frame',
    'over a fresh loop: median',
    'p90',
    'dropped: broker there',
    'away',
  );
  const parts = [];
  for (let part = 0; part < PARTS; part++) {
    const { medianUs, ratios } = await runPart(simulation, new Simulation(config), publishers);
    // Buffers are freed by the collection after the one that finds them dead.
    for (let pass = 0; pass < 2; pass++) {
      globalThis.gc?.();
      await turn();
    }
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    const bytes = heapUsed + arrayBuffers;
    parts.push({ bytes, ratios });
    const dropped = publishers.map(({ droppedMessages }) => droppedMessages);
    row(
      simulation.frames,
      Math.round(bytes / 1024),
      medianUs,
      ...ratios.map((ratio) => ratio.toFixed(2)),
      ...dropped,
    );
  }
  await Promise.all(publishers.map((publisher) => publisher.stop()));
  await present.stop();

  // The first part holds the compiler's warming up.
  const [early, last] = [parts[1], parts[PARTS - 1]];
  const { violations, fallbackFrames } = simulation.result().stats;
  const isFlat = last.bytes - early.bytes < MOST_HEAP_GROWTH_BYTES && Math.max(...last.ratios) < MOST_SLOWING;
  console.log(
    `\n${violations} violations and ${fallbackFrames} fallback frames. Flat: ${verdict(isFlat && violations === 0)}`,
  );
}

/** A fresh loop takes turns with the old one, so that the machine's changing speed drops out of the comparison. */
async function runPart(
  old: Simulation,
  fresh: Simulation,
  publishers: Publisher[],
): Promise<{ medianUs: number; ratios: number[] }> {
  const [oldUs, freshUs]: number[][] = [[], []];
  const time = (simulation: Simulation, times: number[]): void => {
    for (let frame = 0; frame < FRAMES_BETWEEN_STATS; frame++) {
      const startMs = performance.now();
      simulation.run(1);
      times.push(1000 * (performance.now() - startMs));
    }
  };
  for (let round = 0; oldUs.length < FRAMES_IN_A_PART; round++) {
    time(old, oldUs);
    for (const publisher of publishers) {
      publisher.retain('alarms', toJson(old.controller.alarms()));
      publisher.publish('stats', toJson(old.controller.stats()));
    }
    await turn();
    if (round % ROUNDS_BETWEEN_FRESH !== 0) continue;
    time(fresh, freshUs);
    await turn();
  }
  const ratios = [0.5, 0.9].map((share) => quantile(oldUs, share) / quantile(freshUs, share));
  return { medianUs: Math.round(quantile(oldUs, 0.5)), ratios };
}

/** A series of Abilene's shape, and ten times as much of it, each read to its end by a process of its own. */
function benchLongTraces(seed: number): void {
  heading('Reading long traces');
  const folder = mkdtempSync(join(tmpdir(), 'heddle-'));
  const random = new Random(seed);
  const lineOf = (): string =>
    `${range(144)
      .map(() => (1e7 * random.unit()).toExponential(6))
      .join(' ')}\n`;
  const block = Buffer.from(range(1000).map(lineOf).join(''));
  const row = startTable('form', 'records', 'MB unpacked', 'processor seconds', 'peak resident MiB');
  try {
    for (const [form, bytes] of Object.entries({ text: block, gzip: gzipSync(block) })) {
      for (const blocks of [15, 150]) {
        const path = join(folder, 'trace');
        writeFileSync(path, '');
        for (let count = 0; count < blocks; count++) appendFileSync(path, bytes);
        const { stdout, stderr } = spawnSync(process.execPath, [
          '--import',
          USAGE_AT_EXIT,
          'dist/cli/main.js',
          'inspect',
          path,
          '--json',
        ]);
        const { records } = JSON.parse(stdout.toString()) as { records: number };
        const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.toString()) as NodeJS.ResourceUsage;
        row(
          form,
          records,
          Math.round((blocks * block.length) / 1e6),
          ((userCPUTime + systemCPUTime) / 1e6).toFixed(1),
          Math.round(maxRSS / 1024),
        );
      }
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const ENDURANCE_SECTIONS: Record<string, Section> = {
  faults: benchFaults,
  million: benchMillionFrames,
  traces: benchLongTraces,
};

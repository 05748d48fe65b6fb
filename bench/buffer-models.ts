import { BufferMachine, type Source } from '#dist/families/buffer/machine.js';
import { resolveParameters } from '#dist/families/buffer/parameters.js';
import { DESIGNS } from '#dist/families/buffer/policies/index.js';
import { quantile } from '#dist/kernels/arrays.js';
import { findDesign } from '#dist/machines/design.js';
import { heading, range, startTable, verdict } from './support/report.js';
import { timed } from './support/timed.js';

const STRETCH_SLOTS = 2_000_000;
const STRETCHES = 4;
const QUEUE_COUNTS = [16, 256, 4096];
const MODELS = {
  ecqf: { blockBytes: 8 },
  'sphsd-tail': { drams: 8 },
  'sphsd-mirbd': { drams: 8 },
  'sphsd-marbd': { drams: 8 },
  'sphsd-prototype': { drams: 8, wordBytes: 64 },
};

export function benchModels(seed: number): void {
  heading('The models on random traffic, in millions of slots a second: alone (and making the traffic too)');
  const row = startTable(
    'design',
    ...QUEUE_COUNTS.map((queues) => `Q = ${queues}`),
    'memory growth, kB',
    'target',
  );
  for (const [id, parameters] of Object.entries(MODELS)) {
    const design = findDesign(DESIGNS, id);
    const runs = QUEUE_COUNTS.map((queues) => {
      const create = (): BufferMachine =>
        new BufferMachine(design, resolveParameters(design, { queues, ...parameters }));
      const live = create();
      return {
        whole: measure(live, live.pattern('random', seed)),
        alone: measure(create(), recorded(create(), seed)),
      };
    });
    const growth = Math.max(...runs.map(({ whole }) => whole.growth));
    row(
      id,
      ...runs.map(({ alone, whole }) => `${alone.rate.toFixed(1)} (${whole.rate.toFixed(1)})`),
      (growth / 1000).toFixed(0),
      verdict(runs.every(({ alone }) => alone.rate >= 5) && growth < 1e6),
    );
  }
}

/** The random pattern as this machine met it, for a twin to play back. */
function recorded(machine: BufferMachine, seed: number): Source {
  const source = machine.pattern('random', seed);
  const words = new Int16Array(4 * STRETCHES * STRETCH_SLOTS);
  machine.run((slot, stimulus) => {
    source(slot, stimulus);
    words[4 * slot] = stimulus.arrival;
    words[4 * slot + 1] = stimulus.arrivalUnits;
    words[4 * slot + 2] = stimulus.request;
    words[4 * slot + 3] = stimulus.requestUnits;
  }, STRETCHES * STRETCH_SLOTS);
  return (slot, stimulus) => {
    stimulus.arrival = words[4 * slot];
    stimulus.arrivalUnits = words[4 * slot + 1];
    stimulus.request = words[4 * slot + 2];
    stimulus.requestUnits = words[4 * slot + 3];
  };
}

/** The first stretch warms up. */
function measure(machine: BufferMachine, source: Source): { rate: number; growth: number } {
  const run = (): void => {
    machine.run(source, STRETCH_SLOTS);
  };
  run();
  const before = memoryInUse();
  const medianMs = quantile(
    range(STRETCHES - 1).map(() => timed(run)[1]),
    0.5,
  );
  if (machine.meters.firstFailure) throw new Error(`${machine.design.id} failed`);
  return { rate: STRETCH_SLOTS / 1000 / medianMs, growth: memoryInUse() - before };
}

function memoryInUse(): number {
  globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

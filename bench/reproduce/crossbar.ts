import { CHANG_LEE } from '#dist/contract/sources.js';
import { pgpsSequence } from '#dist/families/crossbar/policies/bvn-pgps.js';
import { runCrossbar, type CrossbarRun } from '#dist/families/crossbar/runs.js';
import { headOfLineLimit, knockoutLoss, sizeCrossbar } from '#dist/families/crossbar/sizing.js';
import { heading, startTable, verdict } from '../support/report.js';

function run(...args: Parameters<typeof runCrossbar>): CrossbarRun {
  const result = runCrossbar(...args);
  if (result.violation)
    throw new Error(`${args[0]}, slot ${result.violation.slot}: ${result.violation.message}`);
  return result;
}

function throughputs(): void {
  heading(`${CHANG_LEE}: throughput of input-buffered switches`);
  const row = startTable('case', 'published', 'measured', 'within 0.01');
  const compare = (name: string, published: number, { throughput }: CrossbarRun): void => {
    row(name, published.toFixed(3), throughput.toFixed(3), verdict(Math.abs(throughput - published) <= 0.01));
  };
  const flooded = (ports: number, heads: number): CrossbarRun =>
    run(
      'fifo-hol',
      { ports, heads, inputCells: 32 },
      { pattern: 'flood', slots: 20_000, warmUpSlots: 2000, check: false },
    );
  compare('head-of-line blocking, 2 ports', 0.75, flooded(2, 1));
  for (const heads of [1, 2, 3])
    compare(
      `head-of-line limit with ${heads} competing, at 256 ports`,
      headOfLineLimit(heads).keepingLosers,
      flooded(256, heads),
    );
  const trapped = (id: string, pattern: string, parameters: Record<string, number | string>): CrossbarRun =>
    run(id, parameters, { pattern, slots: 6600, warmUpSlots: 600 });
  compare('RRM locked, 2 ports', 1 / 2, trapped('rrm', 'rrm-trap', { ports: 2, rounds: 1 }));
  compare('iSLIP on the same traffic', 1, trapped('islip', 'rrm-trap', { ports: 2, rounds: 1 }));
  for (const rounds of [1, 3])
    compare(
      `iSLIP locked, 3 ports, rounds: ${rounds}`,
      2 / 3,
      trapped('islip', 'islip-trap', { ports: 3, rounds }),
    );
  row(
    'the same, choosing at random',
    '',
    trapped('islip', 'islip-trap', { ports: 3, rounds: 3, choice: 'random' }).throughput.toFixed(3),
    '',
  );
  row('mwm on the same traffic', '', trapped('mwm', 'islip-trap', { ports: 3 }).throughput.toFixed(3), '');
}

function knockout(): void {
  heading('Knockout loss');
  const row = startTable('ports', 'load', 'L', 'published formula', 'simulated', 'within 10%');
  for (const [ports, load, paths] of [
    [16, 0.9, 2],
    [16, 0.9, 4],
    [64, 1, 3],
    [64, 1, 5],
  ]) {
    const { lossShare } = run('knockout', { ports, paths }, { load, slots: 4e6 / ports, check: false });
    const formula = knockoutLoss(paths, load, ports);
    row(
      ports,
      load,
      paths,
      formula.toExponential(3),
      lossShare.toExponential(3),
      verdict(Math.abs(lossShare / formula - 1) <= 0.1),
    );
  }
  const loss = knockoutLoss(11, 1);
  console.log(
    `\nPublished: of order 1e-9 at L = 11, for any size. The sum gives ${loss.toExponential(4)}: ${verdict(loss < 1e-9 && loss > 1e-10)}.`,
  );
}

function emulation(): void {
  heading('Exact emulation of the output-buffered switch: 8 ports, bursts at a load of 0.9, cell for cell');
  const row = startTable('switch', 'published', 'cells', 'most lag, slots', 'as published');
  for (const [id, parameters, isExact] of [
    ['crosspoint-buffered', {}, true],
    ['parallel-buffers', {}, true],
    ['cioq', { speedup: 2 }, true],
    ['cioq', { speedup: 1 }, false],
  ] as const) {
    const { events, peaks } = run(id, { ports: 8, ...parameters }, { pattern: 'bursty', slots: 20_000 });
    // A switch that sends nothing has no lag either.
    const isBusy = events.depart > (8 * 20_000) / 2;
    const name = 'speedup' in parameters ? `${id}, speedup ${parameters.speedup}` : id;
    row(
      name,
      isExact ? 'exact' : 'not exact',
      events.depart,
      peaks.lagSlots,
      verdict(isBusy && (isExact ? peaks.lagSlots === 0 : peaks.lagSlots > 0)),
    );
  }
}

function workedFigures(): void {
  heading('Worked figures');
  const row = startTable('quantity', 'published', 'measured', 'agrees');
  const sequence = pgpsSequence([2, 4, 2, 1, 1], 10)
    .map((term) => term + 1)
    .join(' ');
  row(
    'Table 2.1, the PGPS order',
    '2 1 2 3 2 1 2 3 4 5',
    sequence,
    verdict(sequence === '2 1 2 3 2 1 2 3 4 5'),
  );
  const ports =
    sizeCrossbar({ memoryAccessNanoseconds: 10, cellBytes: 64, lineGbps: 2.48 }).memory
      ?.mostPortsSharedMemory ?? 0;
  row('OC-48 ports on a 10 ns shared memory', 10, ports, verdict(ports === 10));
  for (const [pattern, published] of [
    ['random', 1.875],
    ['bursty', 30],
  ] as const) {
    const delay =
      run('output-buffered', { ports: 16 }, { pattern, load: 0.8, slots: 400_000, check: false })
        .meanDelaySlots ?? 0;
    row(
      `output-buffered mean delay, 16 ports, ${pattern} at 0.8`,
      published,
      delay.toFixed(3),
      verdict(Math.abs(delay / published - 1) <= 0.05),
    );
  }
}

export const CROSSBAR_FIGURES = [throughputs, knockout, emulation, workedFigures];

import { MUTTER } from '#dist/contract/sources.js';
import type { BufferDesign } from '#dist/families/buffer/design.js';
import { BufferMachine } from '#dist/families/buffer/machine.js';
import { resolveParameters } from '#dist/families/buffer/parameters.js';
import { phsdIom } from '#dist/families/buffer/policies/phsd-iom.js';
import { phsd } from '#dist/families/buffer/policies/phsd.js';
import { sphsdMarbd } from '#dist/families/buffer/policies/sphsd-marbd.js';
import { sphsdMirbd } from '#dist/families/buffer/policies/sphsd-mirbd.js';
import { sphsdTail } from '#dist/families/buffer/policies/sphsd-tail.js';
import { runDesign, searchDesign } from '#dist/families/buffer/runs.js';
import type { GivenParameters } from '#dist/machines/setup.js';
import { heading, percent, startTable } from '../support/report.js';

type Row = (quantity: string, published: string, measured: string | number, note: string) => void;

/** The gauge's peak over the patterns, each of which the buffer must get through. */
function peakOf(
  design: BufferDesign,
  given: GivenParameters,
  gauge: string,
  patterns: string[],
  slots: number,
): number {
  return Math.max(
    ...patterns.map((pattern) => {
      const machine = new BufferMachine(design, resolveParameters(design, given));
      machine.run(machine.pattern(pattern), slots);
      const failure = machine.meters.firstFailure;
      if (failure) throw new Error(`${design.id} under ${pattern}: ${failure.kind} in slot ${failure.slot}`);
      return machine.meters.peaksByGauge()[gauge];
    }),
  );
}

function searchedPeak(given: GivenParameters, gauge: string): number {
  return searchDesign(sphsdTail, given).worst.find((worst) => worst.gauge === gauge)?.peak ?? NaN;
}

function tails(row: Row): void {
  const [queues, blockBytes] = [64, 256];
  const savings = [4, 10, 16].map((drams) => {
    const wideBytes = queues * drams * blockBytes;
    const given = { model: 'fluid', queues, drams, blockBytes };
    return percent(1 - peakOf(sphsdTail, given, 'tailBytes', ['P1'], 2 * wideBytes) / wideBytes, 1);
  });
  row(
    'tail saved against hsd, k = 4 / 10 / 16',
    '37.5% / 45% / 47%',
    savings.join(' / '),
    'fluid, P1, Q = 64, b = 256',
  );
  const example = peakOf(
    sphsdTail,
    { model: 'fluid', queues: 6, drams: 4, blockBytes },
    'tailBytes',
    ['P1'],
    20_000,
  );
  row(
    'tail blocks under P1, Q = 6, k = 4',
    '15',
    (example / blockBytes).toFixed(2),
    'the sliver is one byte of 256',
  );
  row(
    'full blocks in a polled tail, Q = 6 / 5, k = 4',
    '9 / 7.5',
    [6, 5].map((count) => searchedPeak({ queues: count, drams: 4 }, 'tailBlocks')).join(' / '),
    'searched; Q(k−1)/2 holds only where Q − 1 and k are coprime',
  );
  row(
    'full blocks with short-cuts, Q = 2, k = 3',
    '2',
    peakOf(sphsdMirbd, { queues: 2, drams: 3, blockBytes: 2 }, 'tailBlocks', ['random'], 1e6),
    'closing an unfinished block moves a rotation on early',
  );
  row(
    'latency slots, Q = 3, k = 6',
    '18',
    searchedPeak({ queues: 3, drams: 6 }, 'writeSlots'),
    'searched; Qk holds only for k ≤ Q',
  );
}

function heads(row: Row): void {
  for (const [queues, drams] of [
    [6, 4],
    [32, 16],
  ]) {
    const headsUnder = (patterns: string[]): string =>
      [sphsdMirbd, sphsdMarbd]
        .map((design) => peakOf(design, { queues, drams }, 'headBlocks', patterns, 200_000))
        .join(' / ');
    const size = `MiRBD / MaRBD, Q = ${queues}, k = ${drams}`;
    const half = (queues * (drams + 1)) / 2;
    row(
      `head blocks, ${size}`,
      `${2 * half} / about ${half}`,
      headsUnder(Object.keys(sphsdMirbd.patterns)),
      "worst of all patterns; MaRBD's bound is unproven",
    );
    row(
      `the same with whole-block requests`,
      `${queues * drams} / about half`,
      headsUnder(['single-flow', 'round-robin']),
      '',
    );
  }
}

function phsdRows(row: Row): void {
  row(
    'phsd wait slots, Q = 1000, k = 22',
    '21,000',
    peakOf(phsd, { queues: 1000, drams: 22 }, 'waitSlots', ['round-robin'], 50_000),
    'Q·kmin(1−1/k)',
  );
  for (const drams of [4, 5, 6]) {
    const given = { queues: 16, drams, accessSlots: 4 };
    const waits = [phsd, phsdIom].map((design) =>
      peakOf(design, given, 'waitSlots', ['random', 'round-robin'], 1e6),
    );
    row(
      `wait slots, phsd / phsd-iom, Q = 16, kmin = 4, k = ${drams}`,
      `${resolveParameters(phsd, given).waitSlots} / no bound`,
      waits.join(' / '),
      'random and round-robin, a million slots',
    );
  }
  const packets = 10_000;
  const writes = [phsd, sphsdTail].map((design) => {
    const { events } = runDesign(design, { queues: 8, drams: 4 }, { pattern: '65-byte', slots: 2 * packets });
    const { write = 0, shortcut = 0 }: Partial<typeof events> = events;
    return ((write + shortcut) / packets).toFixed(2);
  });
  row(
    '64-byte blocks a 65-byte packet, phsd / SPHSD',
    '2 / no padding',
    writes.join(' / '),
    'blocks that leave the tail',
  );
}

export function reproduceParallelDrams(): void {
  heading(`Parallel DRAMs: ${MUTTER}`);
  const row = startTable('quantity', 'published', 'measured', 'note');
  tails(row);
  heads(row);
  phsdRows(row);
}

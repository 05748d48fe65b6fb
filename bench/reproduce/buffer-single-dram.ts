import { GARCIA, IYER } from '#dist/contract/sources.js';
import { cfdsSizes, mdqfpQueueUnits } from '#dist/families/buffer/bounds.js';
import type { BufferDesign } from '#dist/families/buffer/design.js';
import { BufferMachine } from '#dist/families/buffer/machine.js';
import { resolveParameters } from '#dist/families/buffer/parameters.js';
import { cfdsScheduler } from '#dist/families/buffer/policies/cfds-scheduler.js';
import { cfds } from '#dist/families/buffer/policies/cfds.js';
import { ecqf } from '#dist/families/buffer/policies/ecqf.js';
import { mdqf } from '#dist/families/buffer/policies/mdqf.js';
import { mdqfp } from '#dist/families/buffer/policies/mdqfp.js';
import { pingPong } from '#dist/families/buffer/policies/ping-pong.js';
import { rads } from '#dist/families/buffer/policies/rads.js';
import { tailCache } from '#dist/families/buffer/policies/tail-cache.js';
import { fromLists, runDesign, searchDesign } from '#dist/families/buffer/runs.js';
import type { GivenParameters } from '#dist/machines/setup.js';
import { heading, percent, startTable, verdict } from '../support/report.js';

const sramOf = (design: BufferDesign, given: GivenParameters): number =>
  design.sramBytes(resolveParameters(design, given));
const megabits = (bytes: number): string => `${((8 * bytes) / 1e6).toFixed(2)} Mb`;

/** The high-water marks of a run, which must pass the checker. */
function peaksOf(
  design: BufferDesign,
  given: GivenParameters,
  pattern: string,
  slots?: number,
): Record<string, number> {
  const { peaks, violation } = runDesign(design, given, { pattern, slots });
  if (violation) throw new Error(`${design.id}, slot ${violation.slot}: ${violation.message}`);
  return peaks;
}

export function reproduceSingleDram(): void {
  workedExamples();
  shrinkingSets();
  bankedBuffers();
}

function workedExamples(): void {
  heading(IYER);
  const row = startTable('quantity', 'published', 'measured', 'note');
  const small = { queues: 4, blockBytes: 3 };
  const searched = (writer: string): number => searchDesign(tailCache, { ...small, writer }).worst[0].peak;
  row(
    'tail bytes, Q = 4, b = 3, every input',
    'Q(b-1)+1 = 9',
    searched('shared'),
    `${searched('fixed-tick')} if the writer looks only every b slots`,
  );
  row(
    'Example 7.4: mdqf head',
    '1.04 Mb',
    megabits(sramOf(mdqf, { queues: 128, blockBytes: 128 })),
    'the text rounds ln Q up to 5',
  );

  const wide = { queues: 1000, blockBytes: 10 };
  const unrounded = (lookaheadSlots: number): string =>
    `the text leaves out a block a queue; ${Math.round(1000 * mdqfpQueueUnits(1000, 10, lookaheadSlots))} before rounding and the pool of x`;
  row('Example 7.5: head bytes, x = 0', '90 kB', sramOf(mdqf, wide), unrounded(0));
  row(
    'Example 7.5: head bytes, x = 300',
    '55 kB',
    sramOf(mdqfp, { ...wide, lookaheadSlots: 300 }),
    unrounded(300),
  );
  row(
    'Example 7.5: head bytes, x = 10,000',
    '10 kB',
    peaksOf(ecqf, wide, 'round-robin').headBytes,
    'this point is ecqf',
  );

  const refills: string[] = [];
  const requests = [0, 1, 2, 3, 0, 1, 0, 2, 1, 0, 0, 0, 3, 3, 1];
  new BufferMachine(ecqf, resolveParameters(ecqf, small)).runChecked(
    fromLists([], requests),
    requests.length,
    (event) => {
      if (event.kind === 'read') refills.push('ABCD'[event.queue]);
    },
  );
  row(
    'Example 7.6: ecqf refills',
    'A, B, A',
    refills.join(', '),
    'requests that the text omits are filled in',
  );

  const card = { queues: 132, blockBytes: 384 };
  row(
    'Example 7.7: mdqf head and tail',
    '3.65 Mb',
    megabits(sramOf(mdqf, card) + sramOf(tailCache, card)),
    'the text rounds ln Q up to 5',
  );
  const { strandedBlocks } = peaksOf(pingPong, { ...small, dramBlocks: 4096 }, 'one-half', 20_000);
  row(
    'ping-pong: DRAM free when a write is refused',
    'up to 50%',
    percent(strandedBlocks / 4096, 1),
    '4,096 blocks',
  );
}

function shrinkingSets(): void {
  heading('Bytes that the shrinking set draws from one mdqf queue');
  const row = startTable('Q', 'b', 'lower bound', 'measured', 'every input', 'upper bound', 'between');
  for (const [queues, blockBytes] of [
    [2, 4],
    [4, 3],
    [4, 4],
    [8, 3],
    [64, 8],
    [128, 16],
    [100, 64],
    [1000, 10],
  ]) {
    const given = { queues, blockBytes };
    const [lower, upper] = [(blockBytes - 1) * (2 + Math.log(queues)), blockBytes * (3 + Math.log(queues))];
    const { drawnBytes } = peaksOf(mdqf, given, 'shrinking-set');
    const searched = queues <= 8 ? searchDesign(mdqf, given).worst[0].peak : '';
    row(
      queues,
      blockBytes,
      lower.toFixed(1),
      drawnBytes,
      searched,
      upper.toFixed(1),
      verdict(lower < drawnBytes && drawnBytes <= upper),
    );
  }
}

function bankedBuffers(): void {
  heading(GARCIA);
  const row = startTable('quantity', 'published', 'measured', 'note');
  const { headCells, tailCells } = peaksOf(rads, { queues: 128, blockCells: 8 }, 'fill-all');
  row('rads head / tail cells, Q = 128, B = 8', '896 / 897', `${headCells} / ${tailCells}`, 'fill-all');
  for (const [blockCells, printed] of [
    [16, 8],
    [8, 64],
    [4, 256],
  ]) {
    const sizes = cfdsSizes(512, 32, blockCells, 256);
    const name = `cfds, Q = 512, B = 32, M = 256, b = ${blockCells}`;
    const streams = { queues: 1024, groups: sizes.groups, groupBanks: 32 / blockCells };
    const { registerDepth, waitSteps } = peaksOf(cfdsScheduler, streams, 'round-robin');
    row(`${name}: register`, printed, registerDepth, 'Table 2 rounds up to a power of two');
    row(`${name}: longest wait in steps`, 2 * sizes.mostSkips, waitSteps, 'round-robin in one group');

    const given = { queues: 512, fullBlockCells: 32, blockCells, banks: 256 };
    const used = resolveParameters(cfds, given);
    const peak = peaksOf(cfds, given, 'one-group', 100_000).headCells;
    row(`${name}: head cells`, sizes.headCells, peak, `sized at ${used.headCells}, for direct writes`);
    row(`${name}: latency register`, sizes.publishedLatencySlots, used.latencySlots, 'two steps in b slots');
  }
}

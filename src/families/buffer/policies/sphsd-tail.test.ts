import fc from 'fast-check';
import { expect, test } from 'vitest';
import { holds } from '../../../kernels/testing/matrices.js';
import { vectorsOf } from '../../testing/vectors.js';
import { polledBlocks, polledBlocksPerDram } from '../bounds.js';
import { resolveParameters } from '../parameters.js';
import { runDesign, searchDesign } from '../runs.js';
import { conforms } from '../testing/conformance.js';
import { expectSound, expectWorstCases, machineOf, played, searched } from '../testing/striped.js';
import { sphsdMirbd } from './sphsd-mirbd.js';
import { sphsdTail } from './sphsd-tail.js';

const { vector, untested } = vectorsOf('buffer');
const fluid = (queues, drams, blockBytes) => ({ model: 'fluid', queues, drams, blockBytes });
const blocksByDram = ({ logic, parameters }) =>
  [...logic.tail.queueParts].map((parts) => parts / parameters.drams / parameters.blockBytes);

conforms(sphsdTail, [
  { queues: 5, drams: 4, blockBytes: 3 },
  { queues: 3, drams: 6, blockBytes: 1 },
  fluid(6, 4, 8),
  fluid(3, 2, 3),
]);

vector('sphsd-tail-example', ({ Q, k, blocks }, { dram, writtenAfterSlot9 }) => {
  const blockBytes = 4;
  const flows = blocks.map((name) => 'abc'.indexOf(name));
  const bytes = flows.flatMap((flow) => new Array(blockBytes).fill(flow));
  const writes = played(machineOf(sphsdTail, fluid(Q, k, blockBytes)), bytes).filter(
    ({ kind }) => kind === 'write',
  );
  const bankOf = (flow, at) => {
    const first = blockBytes * flows.slice(0, at).filter((earlier) => earlier === flow).length;
    return writes.find(({ queue, index }) => queue === flow && index === first).bank;
  };
  expect(flows.map(bankOf)).toEqual(dram);

  const machine = machineOf(sphsdTail, fluid(Q, k, blockBytes));
  played(machine, bytes, [], 0);
  const written = blocksByDram(machine).map(
    (held, bank) => dram.filter((each) => each === bank).length - held,
  );
  expect(written).toEqual(writtenAfterSlot9);
});

vector('sphsd-tail-p1', ({ Q, k }, { levelsAtTime24, peakBlocks, staticBlocks }) => {
  // The figures are for a sliver of no size; ours is a thousandth of a block.
  const machine = machineOf(sphsdTail, fluid(Q, k, 1000));
  machine.run(machine.pattern('P1'), 24 * 1000);
  for (const [dram, level] of blocksByDram(machine).entries())
    expect(level).toBeCloseTo(levelsAtTime24[dram], 2);
  expect(machine.meters.peaksByGauge().tailBytes / 1000).toBeCloseTo(peakBlocks, 1);
  expect(k * machine.meters.peaksByGauge().dramQueueBlocks).toBe(staticBlocks);
});

vector('sphsd-tail-vs-k', ({ k }, { tailOverQB, mirbdHeadOverQB }) => {
  const [queues, blockBytes] = [16, 256];
  for (const [at, drams] of k.entries()) {
    const tail = machineOf(sphsdTail, fluid(queues, drams, blockBytes));
    const wideBytes = queues * drams * blockBytes;
    tail.run(tail.pattern('P1'), wideBytes);
    expect(sphsdTail.sramBytes(tail.parameters) / wideBytes).toBe(tailOverQB[at]);
    expect(tail.meters.peaksByGauge().tailBytes / wideBytes).toBeCloseTo(tailOverQB[at], 2);
    const whole = machineOf(sphsdMirbd, { queues, drams });
    whole.run(whole.pattern('partly-read'), 3 * queues * drams);
    expect(whole.meters.peaksByGauge().headBlocks / (queues * drams)).toBe(mirbdHeadOverQB[at]);
  }
});

vector('sphsd-tail-bytes', ({ Q, k, b }, { peakBytes, boundBytes, wholeBlockPeak }) => {
  expect(searched(sphsdTail, fluid(Q, k, b))).toEqual({
    tailBytes: peakBytes,
    tailBlocks: wholeBlockPeak,
    dramQueueBlocks: Q,
  });
  expect(resolveParameters(sphsdTail, fluid(Q, k, b)).tailBytes).toBe(boundBytes);
});

for (const size of ['q6-k4', 'q8-k4', 'q5-k4', 'q3-k6'])
  vector(`sphsd-polled-${size}`, ({ Q, k }, { peakFullBlocks, peakPerDram, maxSlotsToCompletion }) => {
    expect(searched(sphsdTail, { queues: Q, drams: k, blockBytes: 2 })).toEqual({
      tailBlocks: peakFullBlocks,
      dramQueueBlocks: peakPerDram,
      writeSlots: maxSlotsToCompletion,
    });
  });

test('every vector has a test', () => expect(untested(['sphsd-tail'])).toEqual([]));

test('the searches find the closed forms', () => {
  for (const queues of [1, 2, 3, 4])
    for (const drams of [1, 2, 3]) {
      expect(searched(sphsdTail, { queues, drams })).toEqual({
        tailBlocks: polledBlocks(queues, drams),
        dramQueueBlocks: polledBlocksPerDram(queues, drams),
        writeSlots: queues * (drams - 1) + drams,
      });
      if (queues * drams > 8) continue;
      const given = fluid(queues, drams, 2);
      const [{ peak }] = sphsdTail.worstCases(resolveParameters(sphsdTail, given));
      expect(searched(sphsdTail, given).tailBytes).toBe(peak);
    }
});

test('both models keep their bounds, and reach their worst cases, at any size', () => {
  const size = fc.integer({ min: 1, max: 9 });
  holds(
    [fc.constantFrom('polled', 'fluid'), size, size, size, fc.nat()],
    (model, queues, drams, blockBytes, seed) => {
      expectSound(sphsdTail, { model, queues, drams, blockBytes }, seed);
      expectWorstCases(sphsdTail, { model, queues, drams, blockBytes });
    },
    80,
  );
});

test('packets of a block and a byte are written with no padding', () => {
  const { events } = runDesign(
    sphsdTail,
    { queues: 2, drams: 2 },
    { pattern: '65-byte', slots: 2 * 128 + 1 },
  );
  expect(events.write).toBeGreaterThanOrEqual(129);
  expect(events.write).toBeLessThanOrEqual(131);
});

test('the checker catches a bank conflict in the fluid model', () => {
  const { violation } = runDesign(sphsdTail, fluid(6, 4, 8), {
    fault: { kind: 'bank-conflict', slot: 200 },
    slots: 2000,
  });
  expect(violation.message).toMatch(/busy/);
});

test('bad input is named', () => {
  const { sample } = sphsdTail;
  expect(() => runDesign(sphsdTail, sample, { requests: [null, 0] })).toThrow(/slot 1: .*no requests/);
  expect(() => runDesign(sphsdTail, sample, { arrivals: [[0, 9]] })).toThrow(/slot 0: .*9 units/);
  expect(() => runDesign(sphsdTail, { ...sample, tailBytes: 64 }, {})).toThrow(/sized by tailBlocks/);
  expect(() => searchDesign(sphsdTail, { queues: 1000, drams: 4 })).toThrow(/at most 16 queues/);
});

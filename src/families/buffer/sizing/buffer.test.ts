import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { holds } from '../../../kernels/testing/matrices.js';
import { vectorsOf } from '../../testing/vectors.js';
import { cfdsSizes } from '../bounds.js';
import { dimensionSphsd } from '../policies/sphsd-dimensioning.js';
import { sizeBuffer } from './buffer.js';
import {
  busClock,
  dramsForBlock,
  fullBlockBytes,
  memoryNeeds,
  powerOfTwoFrom,
  refreshShare,
  transferNs,
  unbankedBusUse,
} from './rates.js';

const { vector, untested } = vectorsOf('buffer');
const rowOf = (question, name) => sizeBuffer(question).designs.find((each) => each.name === name);
const near = (found, expected, tolerance) =>
  expect(Math.abs(found - expected)).toBeLessThanOrEqual(tolerance);

describe('buffer-sizing', () => {
  vector('block-size-10g', ({ rateGbps, accessNs }, { blockBits, pingPongBlockBits }) => {
    const question = { lineRateGbps: rateGbps, accessNs, queues: 8 };
    expect(8 * rowOf(question, 'hsd-ecqf').parameters.blockBytes).toBe(blockBits);
    expect(rowOf(question, 'ping-pong').parameters.blockBytes).toBe(Math.ceil(pingPongBlockBits / 8));
  });
  vector('memory-needs-100g', ({ rateGbps, rttMs, minPacketBytes }, needs) => {
    const question = { lineRateGbps: rateGbps, roundTripMs: rttMs, minPacketBytes, queues: 1, accessNs: 50 };
    expect(sizeBuffer(question).needs).toEqual(needs);
    expect(memoryNeeds(rateGbps, rttMs, 64, 10_000).capacityBytes).toBe(needs.capacityBytes / 100);
  });
  vector('hsd-bus-utilisation', ({ accessNs, burstNs, bursts }, { utilisation, tolerance }) => {
    bursts.forEach((count, at) => near(unbankedBusUse(accessNs, burstNs, count), utilisation[at], tolerance));
  });
  vector('refresh-overhead', ({ commands, commandNs, periodMs }, { fraction }) => {
    expect(refreshShare(commands, commandNs, periodMs)).toBeCloseTo(fraction, 9);
    const { dram } = sizeBuffer({ lineRateGbps: 100, queues: 1, part: 'ddr3-1600k' });
    expect(dram.accessNs * (1 - fraction)).toBeCloseTo(53.1, 9);
  });

  for (const id of ['rads-oc768', 'rads-oc3072'])
    vector(id, ({ rateGbps, cellBytes, accessNs, Q }, expected) => {
      const row = rowOf({ lineRateGbps: rateGbps, cellBytes, accessNs, queues: Q }, 'rads');
      expect(transferNs(cellBytes, rateGbps)).toBe(expected.slotNs);
      expect(row.parameters).toEqual({ queues: Q, blockCells: expected.B, cellBytes });
      expect([row.tailBytes, row.headBytes]).toEqual([expected.tailCells * 64, expected.headCells * 64]);
      expect(row.latencyNs / expected.slotNs).toBeCloseTo(expected.lookahead, 6);
      expect(row.latencyNs / 1000).toBeCloseTo(expected.delayUs, 2);
      expect(Q * row.parameters.blockCells * cellBytes).toBe(expected.roundedHeadBytes);
    });

  for (const id of ['40g-b4', '40g-b2', '40g-b1', '160g-b16', '160g-b8', '160g-b4', '160g-b1'])
    vector(`cfds-table2-${id}`, ({ Q, B, b, M, rateGbps }, expected) => {
      const sizes = cfdsSizes(Q, B, b, M);
      const delayNs = transferNs(64 * (Q * (b - 1) + 1 + sizes.publishedLatencySlots), rateGbps);
      expect({
        groups: sizes.groups,
        registerSize: sizes.registerLength,
        registerSizePow2: powerOfTwoFrom(sizes.registerLength),
        maxSkips: sizes.mostSkips,
        schedulingNs: transferNs(64 * b, rateGbps),
        publishedLatencySlots: sizes.publishedLatencySlots,
        headCells: sizes.headCells,
        publishedDelayUs: Number((delayNs / 1000).toFixed(2)),
      }).toEqual(expected);
      const best = rowOf({ lineRateGbps: rateGbps, accessNs: 48, queues: Q, banks: M }, 'cfds');
      expect(best.parameters.fullBlockCells).toBe(B);
      // Its choice is no worse than this row, but for the 1% that it gives up for a shorter register.
      expect(cfdsSizes(Q, B, best.parameters.blockCells, M).headCells).toBeLessThanOrEqual(
        1.01 * expected.headCells,
      );
    });

  const large = { lineRateGbps: 2560, accessNs: 48, queues: 2 ** 16 };
  const [largeCells, wholeCells] = [512, 512 * large.queues];
  vector('cfds-table2-4', ({ M, banksPerGroup }, { headOverQB, bestBanksPerGroup }) => {
    banksPerGroup.forEach((r, at) =>
      near(
        cfdsSizes(large.queues, largeCells, largeCells / r, M).headCells / wholeCells,
        headOverQB[at],
        0.005,
      ),
    );
    expect(rowOf({ ...large, banks: M }, 'cfds').parameters.blockCells).toBe(largeCells / bestBanksPerGroup);
  });
  vector('cfds-more-banks', ({ M }, { bestHeadOverQB, latencyOverQBperR }) => {
    M.forEach((banks, at) => {
      const { headBytes, parameters } = rowOf({ ...large, banks }, 'cfds');
      const { publishedLatencySlots } = cfdsSizes(large.queues, largeCells, parameters.blockCells, banks);
      near(headBytes / 64 / wholeCells, bestHeadOverQB[at], 0.02);
      near(
        (large.queues * parameters.blockCells + publishedLatencySlots) / wholeCells,
        latencyOverQBperR[at],
        0.02,
      );
    });
  });

  test('the large-Q forms come out', () => {
    const question = { lineRateGbps: 1024, accessNs: 64, queues: 10_000, banks: 16 };
    const whole = question.queues * fullBlockBytes(1024, 64);
    const forms = {
      'hsd-ecqf': [1, 1, 1],
      'hsd-mdqf': [1, 3 + Math.log(10_000), 0],
      phsd: [15 / 16, 0, 15 / 16],
      // The published tail, and one block of the 16 for short-cuts.
      'sphsd-mirbd': [0.53 + 1 / 16, 1.06, 1],
      'sphsd-marbd': [0.53 + 1 / 16, 0.53, 1],
    };
    for (const [name, shares] of Object.entries(forms)) {
      const { tailBytes, headBytes, latencyNs } = rowOf(question, name);
      [tailBytes, headBytes, (latencyNs * 1024) / 8].forEach((bytes, at) =>
        near(bytes / whole, shares[at], 0.005),
      );
    }
  });

  test('a budget decides what fits, and the most queues is exact', () => {
    const questions = fc.record({
      lineRateGbps: fc.constantFrom(0.01, 1, 10, 100, 400, 3200),
      accessNs: fc.constantFrom(0.1, 10, 53.1, 80),
      queues: fc.oneof(fc.integer({ min: 1, max: 2000 }), fc.constant(2 ** 20)),
      banks: fc.constantFrom(1, 6, 8, 256, 4096),
      sramBytes: fc.integer({ min: 1, max: 2 ** 24 }),
      latencyNs: fc.constantFrom(undefined, 0, 500, 20_000, 1e6),
    });
    holds(
      [questions],
      (question) => {
        const { designs, recommended } = sizeBuffer(question);
        expect(designs.find(({ name }) => name === recommended)?.fits).toBe(
          designs.some(({ fits }) => fits) || undefined,
        );
        for (const { name, fits, sramBytes, latencyNs, reasons, mostQueues } of designs) {
          const isInTime = (latencyNs ?? Infinity) <= (question.latencyNs ?? Infinity);
          expect([fits, reasons.length]).toEqual([
            sramBytes <= question.sramBytes && isInTime,
            Number(sramBytes > question.sramBytes) + Number(!isInTime),
          ]);
          expect(question.queues <= mostQueues, name).toBe(fits);
          if (mostQueues > 0) expect(rowOf({ ...question, queues: mostQueues }, name).fits).toBe(true);
          if (mostQueues < 2 ** 20)
            expect(rowOf({ ...question, queues: mostQueues + 1 }, name).fits).toBe(false);
        }
      },
      40,
    );
  });

  test('it takes on a drawback only when the budget forces it', () => {
    const question = { lineRateGbps: 160, accessNs: 48, queues: 512, banks: 256 };
    const choice = (budgets) => sizeBuffer({ ...question, ...budgets }).recommended;
    expect(choice({})).toBe('hsd-ecqf');
    expect(choice({ sramBytes: 1_800_000 })).toBe('sphsd-mirbd');
    expect(choice({ latencyNs: 0 })).toBe('hsd-mdqf');
    expect(choice({ latencyNs: 10_000, sramBytes: 2 ** 24 })).toBe('hsd-mdqf');
    expect(choice({ latencyNs: 1000, sramBytes: 9e6 })).toBe('hsd-mdqfp');
    expect(choice({ sramBytes: 400_000 })).toBe('cfds');
    expect(choice({ sramBytes: 1000 })).toBeNull();
  });

  test.each([
    [{}, /a DRAM part or an access time/],
    [{ part: 'xdr' }, /xdr has no published access time/],
    [{ part: 'qdr2-sram' }, /part must be a DRAM/],
    [{ accessNs: 50, queues: 2 ** 21 }, /^queues/],
    [{ accessNs: 1000, lineRateGbps: 1000 }, /a block of 250000 bytes/],
    [{ accessNs: NaN }, /^accessNs/],
  ])('refuses %j', (change, message) => {
    expect(() => sizeBuffer({ lineRateGbps: 100, queues: 8, ...change })).toThrow(message);
  });

  test('the required clock is the worst over every packet length', () => {
    holds([fc.integer({ min: 1, max: 2000 }), fc.integer({ min: 0, max: 40 })], (wordBytes, gapBytes) => {
      const clocks = Array.from(
        { length: 1455 },
        (_, more) => (Math.ceil((64 + more) / wordBytes) * 12_500) / (64 + more + gapBytes),
      );
      const { requiredMHz } = busClock(100, wordBytes, {
        minPacketBytes: 64,
        maxPacketBytes: 1518,
        gapBytes,
      });
      expect(requiredMHz).toBeCloseTo(Math.max(...clocks), 6);
    });
  });
});

describe('sphsd-dimensioning', () => {
  vector('sphsd-k-limit', ({ rateGbps, accessNs, granularityBytes }, { kMax }) => {
    expect(granularityBytes.map((bytes) => dramsForBlock(rateGbps, accessNs, bytes))).toEqual(kMax);
  });
  vector('sphsd-bus-utilisation', ({ options }, { utilisation, tolerance }) => {
    options.forEach((plan, at) =>
      near(dimensionSphsd({ lineRateGbps: 100, queues: 1, plan }).busUse, utilisation[at], tolerance),
    );
  });
  for (const id of ['sphsd-choose-b', 'sphsd-choose-k'])
    vector(id, (input, { k, pinsPerGroup, overPercent, ...expected }) => {
      const found = dimensionSphsd({
        lineRateGbps: input.rateGbps,
        roundTripMs: input.rttMs,
        queues: input.Q,
        chip: {
          pins: input.chipPins,
          burstWords: input.burstLength,
          clockNs: input.clockNs,
          pinGbps: input.peakGbpsPerPin,
          pinGbit: input.gbitPerPin,
        },
        plan: { accesses: input.accessesPerT, bursts: input.bursts, accessNs: input.accessNs },
        blockBytes: input.blockBytes,
        leastDrams: input.kRange?.[0],
        mostDrams: input.kRange?.[1],
      });
      expect(found).toMatchObject({ ...expected, drams: k, groupPins: pinsPerGroup });
      expect(100 * found.overdimensioning).toBeCloseTo(overPercent, 1);
    });

  test('every layout carries twice the line rate and holds a round trip', () => {
    const number = (min, max) => fc.integer({ min, max });
    holds(
      [number(1, 800), number(1, 2000), fc.option(number(1, 64), { nil: undefined, freq: 2 })],
      (lineRateGbps, roundTripMs, chips) => {
        const found = dimensionSphsd({
          lineRateGbps,
          roundTripMs,
          queues: 10,
          blockBytes: chips && 8 * chips,
        });
        expect((8 * found.drams * found.blockBytes) / 55.6).toBeGreaterThanOrEqual(2 * lineRateGbps - 1e-9);
        expect(found.totalPins * 250).toBeGreaterThanOrEqual(lineRateGbps * roundTripMs);
        expect([Math.ceil(found.drams / 4), found.blockBytes]).toEqual([found.groups, 2 * found.groupPins]);
      },
    );
  });

  test.each([
    [{ blockBytes: 60 }, /blockBytes must be a multiple of the 64 bits/],
    [{ leastDrams: 9, mostDrams: 11 }, /no k from leastDrams 9/],
    [{ plan: { accesses: 8, bursts: 2, accessNs: 55.6 } }, /^plan/],
  ])('refuses %j', (change, message) => {
    expect(() => dimensionSphsd({ lineRateGbps: 100, queues: 8, ...change })).toThrow(message);
  });
});

test('every vector is tested', () => expect(untested(['buffer-sizing', 'sphsd-dimensioning'])).toEqual([]));

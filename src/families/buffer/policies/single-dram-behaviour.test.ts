import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../kernels/random.js';
import { holds } from '../../../kernels/testing/matrices.js';
import { cfdsSizes } from '../bounds.js';
import { BufferMachine, listed } from '../machine.js';
import { resolveParameters } from '../parameters.js';
import { fromLists, runDesign, searchDesign } from '../runs.js';
import { DESIGNS } from './index.js';

const designOf = (id) => DESIGNS.find((design) => design.id === id);
const machineOf = (id, given) => new BufferMachine(designOf(id), resolveParameters(designOf(id), given));
const run = (id, given, options) => runDesign(designOf(id), given, options);
const repeated = (count, item) => new Array(count).fill(item);
const upTo = (max, min = 1) => fc.integer({ min, max });

/** Each move as `slot kind index+units`, leaving out the kinds named. */
function movesOf(id, given, arrivals, requests, leftOut) {
  const moves = [];
  const violation = machineOf(id, given).runChecked(fromLists(arrivals, requests), 40, (event) => {
    if (!['arrival', 'request', ...leftOut].includes(event.kind))
      moves.push(`${event.slot} ${event.kind} ${event.index}+${event.units}`);
  });
  expect(violation).toBeUndefined();
  return moves;
}

/** A pattern with idle slots put in at random, which moves it against the block ticks. */
function withGaps(machine, pattern, seed) {
  const [source, random] = [machine.pattern(pattern, seed), new Random(seed)];
  let played = 0;
  return (_, stimulus) => random.below(16) > 0 && source(played++, stimulus);
}

describe.each(DESIGNS.filter(({ id }) => !/^s?phsd/.test(id)))('$id at random sizes', (design) => {
  const given = fc
    .tuple(upTo(8), upTo(5), upTo(4), upTo(3), upTo(5, 0))
    .map(([queues, block, ratio, groups, word]) => {
      const all = {
        ...{ queues, blockBytes: block, blockCells: block, fullBlockCells: ratio * block },
        ...{ banks: ratio * groups, groupBanks: ratio, groups, dramBlocks: 2 * ratio ** 4 },
        ...{ head: word % 3, writer: word % 3, dram: word % 2 },
      };
      return Object.fromEntries(design.parameters.map(({ name }) => [name, all[name]]));
    });
  const cases = [given, fc.constantFrom(...Object.keys(design.patterns)), upTo(1e6)];

  test('at its bounds it passes the checker, whatever the gaps in the traffic', () => {
    holds(
      cases,
      (sizes, pattern, seed) => {
        const machine = machineOf(design.id, sizes);
        expect(machine.runChecked(withGaps(machine, pattern, seed), 1000)).toBeUndefined();
        for (const { gauge, safe } of design.bounds(machine.parameters))
          if (gauge) expect(machine.meters.peaksByGauge()[gauge]).toBeLessThanOrEqual(safe);
      },
      60,
    );
  });

  test('with a size halved it runs on, and reports a failure just when the checker finds one', () => {
    holds(
      cases,
      (sizes, pattern, seed) => {
        const parameters = resolveParameters(design, sizes);
        const bounds = design.bounds(parameters);
        const { parameter, safe } = bounds[seed % bounds.length];
        const machine = machineOf(design.id, { ...parameters, [parameter]: Math.ceil(safe / 2) });
        const violation = machine.runChecked(withGaps(machine, pattern, seed), 1000);
        expect(violation?.slot).toBe(machine.meters.firstFailure?.slot);
      },
      40,
    );
  });
});

test.each([
  ['tail-cache', { queues: 4, blockBytes: 4 }, [13]],
  ['tail-cache', { queues: 4, blockBytes: 4, writer: 'fixed-tick' }, [16]],
  ['tail-cache', { queues: 4, blockBytes: 4, writer: 'static' }, [14]],
  ['mdqf', { queues: 8, blockBytes: 3 }, [11, 9]],
  ['ecqf', { queues: 3, blockBytes: 3 }, [6, 7]],
  ['ecqf', { queues: 2, blockBytes: 4 }, [6, 7]],
  ['mdqfp', { queues: 2, blockBytes: 3, lookaheadSlots: 4, queueBytes: 4 }, [4]],
  ['cfds-scheduler', { queues: 3, groupBanks: 2 }, [3, 4]],
  ['cfds-scheduler', { queues: 4, groupBanks: 3, groups: 2 }, [3, 4]],
])('the search of %s with %j finds %j, and its witnesses replay', (id, given, peaks) => {
  const { worst } = searchDesign(designOf(id), given);
  expect(worst.map(({ peak }) => peak)).toEqual(peaks);
  for (const { gauge, peak, witness } of worst) {
    const machine = machineOf(id, given);
    expect(machine.runChecked(listed(witness), witness.length)).toBeUndefined();
    expect(machine.meters.peaksByGauge()[gauge]).toBe(peak);
  }
});

test.each([
  ['ecqf', { queues: 3, blockBytes: 3, lookaheadSlots: 6 }, 'refillSlots', 'miss'],
  ['cfds-scheduler', { queues: 3, groupBanks: 2, registerLength: 2 }, 'registerDepth', 'stall'],
])('the search of an undersized %s gives a witness that fails', (id, given, name, kind) => {
  const { witness } = searchDesign(designOf(id), given).worst.find(({ gauge }) => gauge === name);
  const machine = machineOf(id, given);
  machine.run(listed(witness), witness.length + 10);
  expect(machine.meters.firstFailure.kind).toBe(kind);
});

test.each([
  [2, 2, 1],
  [2, 2, 3],
  [3, 2, 2],
])(
  'no input hurts mdqfp more than the shrinking set at Q = %i, b = %i, x = %i',
  (queues, blockBytes, lookaheadSlots) => {
    const given = { queues, blockBytes, lookaheadSlots };
    const [{ peak }] = designOf('mdqfp').worstCases(given);
    expect(searchDesign(designOf('mdqfp'), { ...given, queueBytes: peak }).worst[0].peak).toBe(peak);
  },
);

test('mdqfp outlasts the shrinking set wherever it stops, in less than mdqf would need', () => {
  const given = { queues: 256, blockBytes: 8, lookaheadSlots: 128 };
  const [{ peak }] = designOf('mdqf').worstCases(given);
  for (let seed = 1; seed <= 20; seed++) {
    const machine = machineOf('mdqfp', given);
    machine.run(machine.pattern('shrinking-set-stopped', seed), 6000);
    expect(machine.meters.firstFailure).toBeUndefined();
    expect(machine.parameters.queueBytes).toBeLessThan(peak);
  }
});

describe('hsd', () => {
  const given = { queues: 1, blockBytes: 3 };

  test('a fetch takes what the tail has of a block, and the rest follows by direct write', () => {
    const arrivals = [0, 0, 0, 0, 0];
    expect(movesOf('hsd', given, arrivals, [null, 0, 0, 0, 0, 0], ['deliver'])).toEqual([
      ...['0 direct 0+1', '1 direct 1+1', '2 store 2+1', '3 store 3+1'],
      ...['3 shortcut 2+2', '4 direct 4+1', '6 land 2+2'],
    ]);
  });

  test.each([
    [3, '5 shortcut 2+3', '8 land 2+3'],
    [4, '6 shortcut 2+3', '9 land 2+3'],
    [5, '7 read 2+3', '10 land 2+3'],
  ])('a block whose write starts in slot 4, requested after %i slots, has %s', (idle, fetch, land) => {
    const requests = [...repeated(idle, null), 0, 0, 0, 0, 0];
    const moves = movesOf('hsd', given, repeated(5, 0), requests, ['direct', 'store', 'deliver']);
    expect(moves).toEqual(['4 write 2+3', fetch, land]);
  });

  test.each(['ecqf', 'mdqf', 'mdqfp'])('random traffic takes every path to the %s head', (head) => {
    const { events } = run('hsd', { queues: 4, blockBytes: 4, head }, { slots: 5000 });
    for (const kind of ['direct', 'write', 'read', 'shortcut']) expect(events[kind]).toBeGreaterThan(10);
    expect(events.refusal).toBeUndefined();
  });

  test('65-byte packets fill whole blocks, where rads writes two cells for each', () => {
    const writtenBytesPerPacket = (id, block, packetSlots) => {
      const machine = machineOf(id, { queues: 2, ...block });
      const source = machine.pattern('65-byte');
      machine.run(source, 2000);
      let writes = 0;
      machine.runChecked(source, 512 * packetSlots, ({ kind }) => (writes += Number(kind === 'write')));
      return (writes * 128) / 512;
    };
    expect(writtenBytesPerPacket('hsd', { blockBytes: 128 }, 65)).toBeCloseTo(65, -0.5);
    expect(writtenBytesPerPacket('rads', { blockCells: 2 }, 2)).toBeCloseTo(128, -0.5);
  });
});

test('ping-pong refuses arrivals with almost half its DRAM free, and a single DRAM does not', () => {
  const [given, options] = [
    { queues: 4, blockBytes: 4, dramBlocks: 1024 },
    { pattern: 'one-half', slots: 3200 },
  ];
  const halves = run('ping-pong', given, options);
  expect(halves.violation).toBeNull();
  expect(halves.events.refusal).toBeGreaterThan(0);
  expect(halves.peaks.dramBlocks).toBeLessThan(0.53 * 1024);
  expect(halves.peaks.strandedBlocks).toBeGreaterThan(0.47 * 1024);
  expect(run('hsd', given, options).events.refusal).toBeUndefined();
});

describe('cfds', () => {
  test("one queue can fill only its group's share of the DRAM", () => {
    const given = { queues: 4, fullBlockCells: 4, blockCells: 2, banks: 8, dramBlocks: 64 };
    const { peaks, events, violation } = run('cfds', given, { arrivals: repeated(200, 0) });
    expect([peaks.dramBlocks, peaks.strandedBlocks, violation]).toEqual([16, 48, null]);
    expect(events.refusal).toBeGreaterThan(0);
  });

  test('a latency that leaves out the wait for a step misses', () => {
    const given = { queues: 1, fullBlockCells: 16, blockCells: 4, banks: 4 };
    const { latencySlots } = cfdsSizes(1, 16, 4, 4);
    expect(run('cfds', given, {}).violation).toBeNull();
    expect(run('cfds', { ...given, latencySlots }, {}).firstFailure.kind).toBe('miss');
  });

  test('cells that bypass the DRAM overflow the published head', () => {
    const given = { queues: 1, fullBlockCells: 8, blockCells: 2, banks: 4 };
    const { headCells } = cfdsSizes(1, 8, 2, 4);
    expect(run('cfds', given, {}).violation).toBeNull();
    expect(run('cfds', { ...given, headCells }, {}).firstFailure.kind).toBe('overflow');
  });
});

test.each([
  ['hsd', { queues: 2, blockBytes: 3 }, { arrivals: [0], requests: [0, 0] }, /slot 1: queue 0 is asked/],
  ['hsd', { queues: 2, blockBytes: 3 }, { arrivals: [[0, 65]] }, /slot 0: .* run of slots/],
  ['hsd', { queues: 2, blockBytes: 3, head: 'mdqf', lookaheadSlots: 4 }, {}, /lookaheadSlots must be 0/],
  ['rads', { queues: 2, blockCells: 3, queueCells: 9 }, {}, /queueCells must be 2/],
  ['ping-pong', { queues: 2, blockBytes: 3, dramBlocks: 9 }, {}, /dramBlocks must be even/],
  ['ecqf', { queues: 2, blockBytes: 3 }, { arrivals: [0] }, /slot 0: .* no arrivals/],
  ['mdqf', { queues: 2 ** 16, blockBytes: 2 ** 16 }, {}, /too large/],
  ['ecqf', { queues: 2 ** 20, blockBytes: 1024 }, {}, /too large/],
  ['tail-cache', { queues: 2, blockBytes: 3 }, { requests: [0] }, /slot 0: .* no requests/],
  ['tail-cache', { queues: 2, blockBytes: 3, writer: 'static', queueBytes: 99 }, {}, /do not fit/],
  ['cfds', { queues: 2, fullBlockCells: 8, blockCells: 3, banks: 8 }, {}, /blockCells 3 must divide/],
  ['cfds', { queues: 2, fullBlockCells: 8, blockCells: 2, banks: 6 }, {}, /banks must be a multiple/],
])('%s refuses %j with %j', (id, given, options, message) => {
  expect(() => run(id, given, options)).toThrow(message);
});

test('a search that is plainly too large is refused', () => {
  expect(() => searchDesign(designOf('mdqf'), { queues: 64, blockBytes: 3 })).toThrow(/queues of at most 8/);
});

import { expect, test } from 'vitest';
import { vectorsOf } from '../../testing/vectors.js';
import { BufferMachine } from '../machine.js';
import { resolveParameters } from '../parameters.js';
import { fromLists, runDesign, searchDesign } from '../runs.js';
import { cfdsScheduler } from './cfds-scheduler.js';
import { ecqf } from './ecqf.js';
import { mdqf } from './mdqf.js';
import { mdqfp } from './mdqfp.js';
import { tailCache } from './tail-cache.js';

const { vector, untested } = vectorsOf('buffer');

function sizes({ Q, b, x, perQueueBytes }) {
  const named = { queues: Q, blockBytes: b, lookaheadSlots: x, queueBytes: perQueueBytes };
  return Object.fromEntries(Object.entries(named).filter(([, value]) => value !== undefined));
}

function play(design, given, { arrivals = [], requests = [], slots = arrivals.length + requests.length }) {
  const machine = new BufferMachine(design, resolveParameters(design, given));
  const events = [];
  const violation = machine.runChecked(fromLists(arrivals, requests), slots, (event) => events.push(event));
  const of = (wanted) => events.filter(({ kind }) => kind === wanted);
  const failureSlot = machine.meters.firstFailure?.slot ?? null;
  expect(violation?.slot ?? null).toBe(failureSlot);
  return {
    of,
    failureSlot,
    peaks: machine.meters.peaksByGauge(),
    moves: (kind) => of(kind).map((e) => [e.slot, e.queue]),
  };
}

vector('tail-worst', (input, { peakBytes, firstWrite }) => {
  const { peaks, moves, failureSlot } = play(tailCache, sizes(input), input);
  expect([peaks.tailBytes, moves('write')[0], failureSlot]).toEqual([peakBytes, firstWrite, null]);
  expect(play(tailCache, { ...sizes(input), tailBytes: peakBytes - 1 }, input).failureSlot).toBe(8);
  expect(searchDesign(tailCache, sizes(input)).worst[0].peak).toBe(peakBytes);
});

vector('tail-fixed-tick', (input, { peakBytes }) => {
  expect(searchDesign(tailCache, { ...sizes(input), writer: input.writer }).worst[0].peak).toBe(peakBytes);
});

/** The vectors give the sum before each queue is rounded up to whole bytes. */
function expectRoundedUp(queues, queueBytes, headBytes) {
  expect(queueBytes).toBe(Math.ceil(headBytes / queues));
}

for (const id of ['mdqf-ex7-4', 'mdqf-ex7-7', 'mdqf-ex7-5-x0']) {
  vector(id, (input, { headBytes, lowerBoundBytes, perQueueBytes }) => {
    const parameters = resolveParameters(mdqf, sizes(input));
    expect(parameters.queueBytes).toBe(perQueueBytes);
    expectRoundedUp(input.Q, parameters.queueBytes, headBytes);
    const machine = new BufferMachine(mdqf, parameters);
    machine.run(machine.pattern('shrinking-set'), mdqf.worstCases(parameters)[0].slots);
    expect(machine.meters.firstFailure).toBeUndefined();
    expect(input.Q * machine.meters.peaksByGauge().drawnBytes).toBeGreaterThan(lowerBoundBytes);
  });
}

for (const id of ['mdqfp-ex7-5-x300', 'mdqfp-domain']) {
  vector(id, (input, { headBytes, extraBytes = input.x }) => {
    const parameters = resolveParameters(mdqfp, sizes(input));
    expectRoundedUp(input.Q, parameters.queueBytes, headBytes);
    expect(mdqfp.sramBytes(parameters)).toBe(input.Q * parameters.queueBytes + extraBytes);
  });
}

vector('ecqf-ex7-5', (input, { headBytes, lookahead }) => {
  expect(resolveParameters(ecqf, sizes(input))).toMatchObject({ headBytes, lookaheadSlots: lookahead });
});

for (const size of ['q2-b4', 'q4-b3', 'q4-b4', 'q8-b3', 'q64-b8', 'q128-b16']) {
  vector(`mdqf-worst-${size}`, (input, { maxDeficitAtDecision, minPerQueueBytes }) => {
    const runWith = (queueBytes) =>
      runDesign(mdqf, { ...sizes(input), queueBytes }, { pattern: input.pattern });
    expect(runWith(minPerQueueBytes)).toMatchObject({
      peaks: { drawnBytes: minPerQueueBytes, decisionDeficitBytes: maxDeficitAtDecision },
      violation: null,
    });
    expect(runWith(minPerQueueBytes - 1).firstFailure.kind).toBe('miss');
    if (input.Q > 4) return;
    const peaks = searchDesign(mdqf, sizes(input)).worst.map(({ peak }) => peak);
    expect(peaks).toEqual([minPerQueueBytes, maxDeficitAtDecision]);
  });
}

vector('mdqf-miss-trace', (input, { fetches, firstMissSlot }) => {
  const { moves, failureSlot } = play(mdqf, sizes(input), input);
  expect([moves('read'), failureSlot]).toEqual([fetches, firstMissSlot]);
  expect(play(mdqf, { ...sizes(input), queueBytes: 10 }, input).failureSlot).toBeNull();
  const tail = play(tailCache, { ...sizes(input), writer: 'static' }, { arrivals: input.requests });
  expect([tail.moves('write'), tail.failureSlot]).toEqual([fetches, firstMissSlot]);
});

vector('mdqfp-trace', (input, { fetches, firstMissSlot }) => {
  const { moves, failureSlot } = play(mdqfp, sizes(input), input);
  expect([moves('read'), failureSlot]).toEqual([fetches, firstMissSlot]);
});

for (const id of ['ecqf-ex7-6', 'ecqf-round-robin', 'ecqf-lookahead-short', 'ecqf-then-idle']) {
  vector(id, (input, { headBytes, ...expected }) => {
    const { moves, failureSlot, peaks } = play(ecqf, { ...sizes(input), headBytes }, input);
    const found = { fetches: moves('read'), peakBytes: peaks.headBytes, firstMissSlot: failureSlot };
    expect(found).toMatchObject(expected);
  });
}

for (const id of ['dsa-worst-n3-r3', 'dsa-worst-n16-r4']) {
  vector(id, ({ streams, banksPerGroup, groups, pattern, rounds }, expected) => {
    const given = { queues: streams, groupBanks: banksPerGroup, groups };
    const options = { pattern, slots: rounds * streams };
    expect(runDesign(cfdsScheduler, given, options)).toMatchObject({
      parameters: { registerLength: expected.registerSize },
      peaks: { waitSteps: expected.maxWaitSteps },
      violation: null,
    });
    const short = runDesign(cfdsScheduler, { ...given, registerLength: expected.registerSize - 1 }, options);
    expect(short.firstFailure).toMatchObject({ kind: 'stall', slot: expected.stallStepIfOneSmaller });
  });
}

vector('dsa-trace', ({ banksPerGroup, groups, registerSize, streamsByStep }, { issuedByStep }) => {
  const given = { queues: 3, groupBanks: banksPerGroup, groups, registerLength: registerSize };
  const issued = streamsByStep.map(() => null);
  for (const { slot, queue, index } of play(cfdsScheduler, given, { requests: streamsByStep }).of('read'))
    issued[slot] = streamsByStep.flatMap((stream, step) => (stream === queue ? [step] : []))[index];
  expect(issued).toEqual(issuedByStep);
});

test('only the vectors that turn line rates into sizes are left to the sizer', () => {
  const left = untested(['tail-cache', 'mdqf', 'mdqfp', 'ecqf', 'hsd', 'ping-pong', 'rads', 'cfds']);
  expect(left.filter((id) => !/^(rads-oc|cfds-table2|cfds-more-banks)/.test(id))).toEqual([]);
});

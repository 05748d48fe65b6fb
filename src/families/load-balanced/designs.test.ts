import { describe, expect, test } from 'vitest';
import { Random } from '../../kernels/random.js';
import { PATTERN_NAMES } from '../../machines/patterns.js';
import { resolveSetup } from '../../machines/setup.js';
import { verifyTrace } from '../library.js';
import { SwitchMachine } from './machine.js';
import { DESIGNS } from './policies/index.js';
import { runSwitch, traceSwitch } from './runs.js';
import { sizeScheme } from './sizing/designs.js';

const range = (count) => [...Array(count).keys()];

/** Flows with random sets of outputs, whose rates in twelfths overbook no port. */
function randomFlows(random, ports, mayBeBestEffort) {
  const left = Array(2 * ports).fill(12);
  const flows = range(3 * ports).flatMap(() => {
    const input = random.below(ports);
    const outputs = [...new Set(range(1 + random.below(2)).map(() => random.below(ports)))];
    const lines = [input, ...outputs.map((output) => ports + output)];
    const rate = Math.min(random.below(7), ...lines.map((line) => left[line]));
    for (const line of lines) left[line] -= rate;
    return rate > 0 || mayBeBestEffort ? `${input}>${outputs.join(',')}@${rate}/12` : [];
  });
  return flows.join(' ');
}

const withFlows = (more) => (random, ports) => ({ flows: randomFlows(random, ports, true), ...more });
const VARIANTS = [
  ['lb-basic', withFlows({ cycle: 'symmetric', spreading: 'random', queueCells: 4 })],
  ['lb-basic', () => ({ missingCards: 1 })],
  ['lb-slow-memory', (random) => ({ banksPerPort: 1 + random.below(4) })],
  ...['frame', 'slot'].flatMap((timing) => [
    ['afbr', () => ({ timing })],
    ['foff', () => ({ timing })],
    ['foff', () => ({ timing, classes: 3 })],
    ['ufs', () => ({ timing }), 'strands'],
    ['ufs', (random) => ({ timing, partialFrames: 'timeout', timeoutSlots: random.below(30) })],
    ['ufs', () => ({ timing, partialFrames: 'adaptive' })],
  ]),
  ['ufs', () => ({ partialFrames: 'slice' })],
  ['lb-padded-frames', (random) => ({ paddedFrames: 1 + random.below(4) })],
  ['lb-byte-focal', () => ({})],
  ['lb-fcfs-jitter', withFlows()],
  ['lb-edf', withFlows()],
  ['lb-edf', withFlows({ deadline: 'arrival' })],
  ['lb-guaranteed-rate', withFlows()],
  ['lb-guaranteed-rate', () => ({})],
  ['lb-frame', (random, ports) => ({ frameSlots: 12, flows: randomFlows(random, ports, false) })],
  ['lb-frame-retry', (random) => ({ frameSlots: 1 + random.below(5) })],
  ['mailbox', (random) => ({ binCells: 8, forwardTries: random.below(8) })],
  ['mailbox', (random) => ({ binCells: 8, forwardTries: 3, backwardTries: 1 + random.below(4) })],
  [
    'lb-finite-central',
    (random) => ({ binCells: 1 + random.below(4), inputQueues: 2, pointer: random.below(5) }),
  ],
];

test.each(VARIANTS)(
  '%s (%#) keeps every rule and bound on every pattern, and drains',
  (id, draw, strands) => {
    const random = new Random(Number(process.env.SEED ?? 7));
    for (const pattern of PATTERN_NAMES) {
      const ports = 2 + random.below(5);
      const parameters = { ports, ...draw(random, ports) };
      const options = {
        pattern,
        seed: random.uint32(),
        slots: Number(process.env.SLOTS ?? 250),
        drain: true,
      };
      const { violation, firstFailure, strandedCells, bounds, peaks, events } = runSwitch(
        id,
        parameters,
        options,
      );
      const passed = bounds.filter(({ gauge, safe }) => peaks[gauge] > safe);
      expect({ violation, firstFailure, passed }, JSON.stringify([parameters, options])).toEqual({
        violation: null,
        firstFailure: null,
        passed: [],
      });
      expect(strandedCells).toBeLessThanOrEqual(strands ? ports * ports * (ports - 1) : 0);
      if (pattern === 'random') expect(events.depart).toBeGreaterThan(50);
    }
  },
);

describe.each(DESIGNS)('$id', ({ id, sample }) => {
  test('a trace verifies, and a planted fault is named in its slot', () => {
    expect(verifyTrace(traceSwitch(id, sample, { slots: 200 }))).toMatchObject({ ok: true });
    const astray = { slots: 200, fault: { kind: 'wrong-output', slot: 100 } };
    const trace = traceSwitch(id, sample, astray);
    const struck = trace.events.find(([slot, kind]) => kind === 'depart' && slot >= 100)[0];
    expect(verifyTrace(trace).firstWrongSlot).toBe(struck);
    expect(runSwitch(id, sample, astray).violation.slot).toBeGreaterThanOrEqual(struck);
  });
});

test.each(DESIGNS)('a damaged starting state of $id is a finding, and never a hang', ({ id, sample }) => {
  const random = new Random(9);
  const trace = traceSwitch(id, sample, { slots: 40 });
  const scheme = DESIGNS.find((each) => each.id === id);
  const { words } = new SwitchMachine(scheme, resolveSetup(scheme, sample)).state;
  for (const draw of [() => random.below(3), () => 12 * random.below(4), () => random.uint32() | 0])
    expect(verifyTrace({ ...trace, state: range(words).map(draw) }).ok).toBe(false);
});

/** What the checker alone says of a sound trace once it has been tampered with. */
function complaintOf(id, parameters, tamper, options = {}) {
  const trace = traceSwitch(id, parameters, { slots: 120, ...options });
  const pick = (kind) => trace.events.filter((event) => event[1] === kind)[20];
  tamper(pick, trace);
  return verifyTrace(trace).violations.find((message) => !message.includes('the model has'));
}

const remove =
  (kind) =>
  (pick, { events }) =>
    events.splice(events.indexOf(pick(kind)), 1);
const repeat =
  (kind) =>
  (pick, { events }) =>
    events.splice(events.indexOf(pick(kind)), 0, pick(kind));
const moveCentre = (kind) => (pick) => (pick(kind)[4] = (pick(kind)[4] + 1) % 4);
const relabel = (system, parameters) => (_, trace) =>
  Object.assign(trace, { system, parameters: { ports: 4, ...parameters } });

test.each([
  ['lb-basic', {}, moveCentre('spread'), 'are not joined'],
  ['lb-basic', {}, remove('cross'), 'leaves before it has crossed'],
  ['lb-basic', {}, repeat('depart'), 'faster than its line'],
  ['lb-basic', {}, repeat('arrival'), 'two cells arrive'],
  ['foff', {}, remove('depart'), 'is due'],
  ['foff', {}, remove('spread'), 'is not at centre'],
  ['foff', {}, repeat('cross'), 'carries too much'],
  ['lb-basic', { cycle: 'symmetric' }, relabel('lb-byte-focal'), 'out of its turn'],
  ['lb-basic', { cycle: 'symmetric' }, relabel('mailbox'), 'is due'],
  ['foff', {}, relabel('afbr', { flowsPerPair: 1 }), "leaves its flow's path"],
  ['foff', {}, relabel('ufs'), 'spreadCells is 3'],
  ['lb-guaranteed-rate', {}, relabel('lb-edf'), /(lagSlots|outputCells) is \d+ at output/],
  ['mailbox', { forwardTries: 1, backwardTries: 9 }, relabel('mailbox'), /the bound is 0/],
  ['mailbox', {}, relabel('lb-frame-retry', { frameSlots: 1 }), /takes \d+ frames, not/],
])('the checker catches a wrong trace of %s (%#)', (id, parameters, tamper, message) => {
  expect(complaintOf(id, { ports: 4, ...parameters }, tamper)).toMatch(message);
});

test('the basic switch is stable on skewed traffic, and loses what is spread onto a missing card', () => {
  const rates = [
    [0.9, 0, 0, 0],
    [0, 0.1, 0.8, 0],
    [0, 0.8, 0, 0.1],
    [0, 0, 0, 0.8],
  ];
  const whole = runSwitch('lb-basic', { ports: 4, queueCells: 128 }, { rates, slots: 8000, check: false });
  expect([whole.events.loss, whole.offeredLoad - whole.throughput < 0.01]).toEqual([undefined, true]);
  const { events } = runSwitch('lb-basic', { ports: 4, missingCards: 1 }, { slots: 4000, load: 0.5 });
  expect(events.loss / events.arrival).toBeCloseTo(1 / 4, 1);
});

test('a flow that oversends takes nothing from the others', () => {
  const arrivals = [
    [0, 1, 2],
    [0, null, 2],
    [0, null, 2],
  ];
  const options = { arrivals, repeat: true, slots: 3000, warmUpSlots: 600 };
  const result = runSwitch('lb-guaranteed-rate', { ports: 3, flows: '0>2@1/2 1>2@1/3 2>2' }, options);
  expect(result.violation).toBeNull();
  expect(result.throughputByInput).toEqual([1 / 2, 1 / 3, 1 / 6].map((rate) => expect.closeTo(rate, 2)));
});

test('the higher class of FOFF passes the lower at an overloaded output', () => {
  const options = {
    arrivals: [
      [[0, 0], [0, 1], null],
      [null, [0, 1], null],
    ],
    repeat: true,
    slots: 600,
  };
  const { throughputByInput } = runSwitch('foff', { ports: 3, classes: 2, backlogCells: 1000 }, options);
  expect(throughputByInput[0]).toBeCloseTo(0.5, 1);
});

test('sizing gives the least that carries a throughput, or says what can be had', () => {
  expect(sizeScheme({ scheme: 'lb-frame-retry', throughput: 0.789 }).parameters).toEqual({ frameSlots: 5 });
  expect(sizeScheme({ scheme: 'mailbox', ports: 8, throughput: 0.7 }).parameters).toEqual({
    forwardTries: 1,
  });
  expect(() => sizeScheme({ scheme: 'mailbox', ports: 4, throughput: 0.98 })).toThrow('allow backwardTries');
});

test.each([
  ['lb-guaranteed-rate', { ports: 4, flows: '0>1@2/3 2>0,1@1/2' }, 'the flow 2>0,1@1/2 overbooks output 1'],
  ['lb-frame', { ports: 4, frameSlots: 4, flows: '0>1@3/4 0>2@1/2' }, 'overbooks input 0'],
  ['lb-frame', { ports: 4, frameSlots: 4, flows: '0>1@1/3' }, 'a whole number of cells'],
  ['lb-edf', { ports: 4, flows: '0>4' }, 'ports below 4'],
  ['lb-edf', { ports: 4, flows: '0-1' }, 'is not a flow'],
  ['lb-edf', { ports: 4, flows: '0>1,2', flowEntries: 1 }, 'need 2 entries'],
  ['lb-basic', { ports: 4, stride: 2 }, 'never joins input 0 to centre 1'],
  ['lb-basic', { ports: 6, cycle: 'banyan' }, 'a power of two'],
  ['foff', { ports: 4, colour: 1 }, 'has no parameter "colour"'],
])('%s refuses %j', (id, parameters, message) => {
  expect(() => runSwitch(id, parameters)).toThrow(message);
});

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Queues } from '../../../contract/queues.js';
import { SWITCHING_MODES } from '../../../contract/schedule.js';
import { holds, matrices, total } from '../../../kernels/testing/matrices.js';
import { POLICY_NAMES } from '../part.js';
import { CircuitModel } from './model.js';
import { CircuitStage } from './stage.js';
import { TableCodec } from './table.js';

const BOARD = {
  ports: 4,
  frameNanoseconds: 1e6,
  frameSlots: 1000,
  lineCells: 500,
  queueCells: 1e6,
  reconfigSlots: 10,
  planes: 1,
  switching: 'simultaneous',
  tableDepth: 16,
  packetCells: 0,
};
const LIMITS = { leadFrames: 2, programBytes: 10_000, remedyFor: (bytes) => `send ${bytes}` };

function createRig(changes = {}, settings = {}, limits = {}) {
  const board = { ...BOARD, ...changes };
  const stage = new CircuitStage(
    board,
    { policy: 'predictive', algorithm: 'auto', guaranteedLoad: 1000, ...settings },
    { ...LIMITS, ...limits },
  );
  const inputFor = (rows, frame, pipeline) => ({
    frame,
    pipeline,
    earlier: [],
    tables: { 'queue-cells': Uint32Array.from(rows.flat()) },
  });
  /** Decides and checks a frame, and plays it on the data-plane model. */
  function step(rows, frame = 2, pipeline = []) {
    const input = inputFor(rows, frame, pipeline);
    const decision = stage.decide(input);
    expect(stage.check(decision, input)).toEqual([]);
    expect(total(decision.sections.map(({ payload }) => 4 + payload.length))).toBeLessThanOrEqual(
      stage.worstProgramBytes,
    );
    const queues = new Queues(board.ports, board.queueCells);
    queues.offer(Float64Array.from(rows.flat()));
    new CircuitModel(board, queues).load(decision.sections)();
    return { ...decision, moved: rows.flat().map((cells, queue) => cells - queues.cells[queue]) };
  }
  return { board, stage, step, inputFor };
}

const uniform = (cells, ports = 4) => Array.from({ length: ports }, () => new Array(ports).fill(cells));

test('on any board, what a decision claims is what the board then moves', () => {
  const boards = fc.record({
    planes: fc.integer({ min: 1, max: 3 }),
    switching: fc.constantFrom(...SWITCHING_MODES),
    tableDepth: fc.constantFrom(1, 2, 5, 16),
    reconfigSlots: fc.constantFrom(0, 10, 300, 999),
    packetCells: fc.constantFrom(0, 100),
  });
  const algorithms = fc.constantFrom('auto', 'auto', 'srf', 'eclipse', 'stable-match', 'less');
  holds(
    [matrices(6, 700), boards, algorithms, fc.constantFrom('predictive', 'predictive', ...POLICY_NAMES)],
    (rows, changes, algorithm, policy) => {
      const { stage, step } = createRig(
        { ...changes, ports: rows.length },
        { policy, algorithm, guaranteedLoad: 0 },
      );
      const { moved, lapse, figures } = step(rows);
      expect(figures.carriedCells).toBe(total(rows.flat()) - total(moved));
      expect(lapse === undefined).toBe(figures.carriedCells === 0);
      const { guaranteedCells } = stage.info;
      const keepsPromise = policy === 'predictive' || policy === 'fair';
      if (keepsPromise && guaranteedCells >= rows.length * Math.max(1, ...rows.flat()))
        expect(lapse).toBeUndefined();
    },
    1000,
  );
});

test('cells promised to frames in the pipeline are not planned again, unless that frame was missed', () => {
  const { step } = createRig({}, { policy: 'backlog' });
  step(uniform(100), 2);
  expect(step(uniform(130), 3, [2]).figures.demandCells).toBe(16 * 30);
  expect(step(uniform(130), 4, [3]).figures.demandCells).toBe(16 * 100);
});

test('a planner that does not fit the table gives way to a proven one', () => {
  const rows = [
    [97, 3, 211, 189],
    [13, 251, 101, 135],
    [359, 59, 71, 11],
    [31, 187, 117, 165],
  ];
  const { lapse, figures } = createRig({ tableDepth: 8, frameSlots: 1200 }, { algorithm: 'solstice' }).step(
    rows,
  );
  expect([lapse, figures.planner]).toEqual([undefined, 'srf']);
});

test('`fair` shares an overload in every frame, comes near the capacity, and reports it', () => {
  const { step } = createRig({}, { policy: 'fair' });
  const rows = [
    [90_000, 0, 0, 0],
    [5000, 0, 0, 0],
    [40, 0, 0, 0],
    [0, 0, 0, 7],
  ];
  const { moved, lapse } = Array.from({ length: 30 }, (_, frame) => step(rows, frame + 2)).at(-1);
  expect(lapse).toContain('over the proven load');
  expect([moved[8], moved[15]]).toEqual([40, 7]);
  expect(Math.abs(moved[0] - moved[4])).toBeLessThanOrEqual(4);
  expect(moved[0] + moved[4]).toBeGreaterThan(880);
});

test.each(['predictive', 'fair'])(
  'where no planner is proven to fit, %s serves even a one-cell queue within 2N frames',
  (policy) => {
    const { stage, step } = createRig(
      { ports: 8, reconfigSlots: 200, tableDepth: 3 },
      { policy, guaranteedLoad: 0, longestWait: 15 },
    );
    expect(stage.info.provenPlanner).toBeNull();
    const rows = uniform(1, 8).map((row, input) => row.with(input, 50_000));
    const frames = Array.from({ length: 16 }, (_, frame) => step(rows, frame + 2, [frame, frame + 1]).moved);
    expect(rows.flat().map((_, queue) => frames.some((moved) => moved[queue] > 0))).not.toContain(false);
  },
);

describe('the check', () => {
  function violationsAfter(tamper) {
    const { board, stage, inputFor } = createRig();
    const input = inputFor(uniform(100), 2, []);
    const decision = stage.decide(input);
    const codec = new TableCodec(board);
    const table = codec.unpack(decision.sections);
    const sections = tamper(table.planes[0].configurations, decision.sections) ?? codec.pack(table);
    return stage.check({ ...decision, sections }, input).join();
  }

  test.each([
    ['used twice', (list) => void list[0].outputs.fill(1)],
    ['after the frame', (list) => void (list[0].slots = 999)],
    ['claims the guarantee', (list) => void list.splice(1)],
    ['ends early', (_, [{ kind, payload }]) => [{ kind, payload: payload.subarray(0, -1) }]],
    ['no circuit-configurations section', () => []],
  ])('catches packed bytes where: %s', (message, tamper) =>
    expect(violationsAfter(tamper)).toContain(message),
  );
});

describe('commissioning', () => {
  function refusal(...args) {
    try {
      createRig(...args);
    } catch (error) {
      return error.message;
    }
    throw new Error('the board was accepted');
  }

  test('each remedy that a refusal offers does fit, and is the least that does', () => {
    const shallow = { ports: 8, tableDepth: 10 };
    const message = refusal(shallow);
    const tableDepth = Number(/tableDepth: (\d+)/.exec(message)[1]);
    const load = Number(/guaranteedLoad: (\d+)%/.exec(message)[1]);
    const speedup = Number(/speedup: ([\d.]+)/.exec(message)[1]);
    createRig({ ...shallow, tableDepth });
    refusal({ ...shallow, tableDepth: tableDepth - 1 });
    createRig(shallow, { guaranteedLoad: 10 * load });
    refusal(shallow, { guaranteedLoad: 10 * (load + 1) });
    createRig({ ...shallow, frameSlots: Math.round(500 * speedup), reconfigSlots: Math.ceil(5 * speedup) });
  });

  test('small queues and a slow link are named', () => {
    expect(refusal({ queueCells: 1999 })).toContain('must hold 4 frames of traffic, 2000 cells');
    expect(refusal({}, {}, { programBytes: 12 })).toMatch(/room for programs of (\d+) bytes \(send \1\)/);
    expect(refusal({}, {}, { programBytes: 5 })).toContain('cannot carry a report and a program');
  });
});

test('the fallback visits every pair, even when that takes several frames', () => {
  for (const changes of [{}, { ports: 7, reconfigSlots: 240 }, { ports: 6, planes: 4, reconfigSlots: 900 }]) {
    const board = { ...BOARD, ...changes };
    const queues = new Queues(board.ports, 10);
    queues.offer(new Float64Array(board.ports ** 2).fill(1));
    for (let frame = 5; frame < 5 + board.ports; frame++) new CircuitModel(board, queues).playFallback(frame);
    expect(queues.counters().queued).toBe(0n);
  }
});

import { expect, test } from 'vitest';
import { unpackProgram } from '../protocol/program.js';
import { Decider } from './decider.js';

const BOARD = {
  limits: { banks: 2, bankBytes: 100, messageBytes: 64, windowBytes: 160, linkBytesPerSecond: 0 },
  geometry: { ports: 2, frameNanoseconds: 1e7, queueCells: 100 },
};

function driver(name, kind, overrides = {}) {
  const createStage = (_geometry, _settings, { programBytes }) => ({
    worstProgramBytes: 30,
    info: { programBytes },
    decide: ({ earlier }) => ({ sections: [{ kind, payload: Uint8Array.of(earlier.length) }], figures: {} }),
    check: () => [],
    ...overrides,
  });
  return { name, createStage, reportedTables: () => [] };
}

function decide(...drivers) {
  const decider = new Decider({}, undefined, () => drivers);
  const commissioning = decider.commission(BOARD, { leadFrames: 2 });
  return { commissioning, verdict: decider.decide({ frame: 2, tables: {}, pipeline: [], wantsView: false }) };
}

test('stages share the bank, and each sees what the earlier ones decided', () => {
  const { commissioning, verdict } = decide(
    driver('first', 'circuit-list'),
    driver('second', 'packet-grants'),
  );
  expect(commissioning.info).toEqual({ first: { programBytes: 100 }, second: { programBytes: 70 } });
  expect(unpackProgram(verdict.program).map(({ payload }) => payload[0])).toEqual([0, 1]);
});

test('a failed check or a crash in any stage gives no program at all', () => {
  const failing = driver('second', 'packet-grants', { check: () => ['it is wrong'] });
  expect(decide(driver('first', 'circuit-list'), failing).verdict).toEqual({
    kind: 'violation',
    violations: ['second: it is wrong'],
  });
  expect(decide(driver('first', 'circuit-list', { decide: () => JSON.parse('') })).verdict.kind).toBe(
    'violation',
  );
});

test('a board with no known family is refused', () => {
  expect(
    decide({ name: 'absent', createStage: () => undefined, reportedTables: () => [] }).commissioning.reason,
  ).toContain('no fabric');
});

import { defineConfig } from 'vitest/config';

function project(name, include, groupOrder, options = {}) {
  return {
    test: {
      name,
      include,
      sequence: { groupOrder },
      testTimeout: 60_000,
      hookTimeout: 60_000,
      ...options,
    },
  };
}

// Tests that keep real time mostly wait. They run two files at a time, after the ones that load every core.
const inRealTime = { maxWorkers: 2 };

const setupFiles = ['src/families/testing/load-everything.ts'];

const MOCKING = ['src/telemetry/log.test.ts', 'src/controller/state-file.test.ts'];

export default defineConfig({
  test: {
    projects: [
      // Loading the catalogue afresh for each file would take longer than the tests.
      project('unit', ['src/**/*.test.ts'], 0, {
        exclude: MOCKING,
        isolate: false,
        setupFiles,
        restoreMocks: true,
        maxWorkers: '100%',
      }),
      project('mocking', MOCKING, 0, { maxWorkers: '100%' }),
      project('system', ['tests/*.test.ts'], 1, inRealTime),
      project('hil', ['hil-tests/*.test.ts'], 2, {
        // They share one board.
        fileParallelism: false,
        globalSetup: ['hil-tests/testing/default-board.ts'],
      }),
      project('full', ['tests/full/**/*.test.ts'], 3, {
        ...inRealTime,
        testTimeout: 180_000,
        setupFiles,
        maxConcurrency: 2,
      }),
    ],
  },
});

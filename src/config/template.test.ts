import { expect, test } from 'vitest';
import { emulatedBoard } from '../app/emulation.js';
import { Simulation } from '../app/simulation.js';
import { BOARD_CONFIGS, boardConfig } from '../app/testing/configs.js';
import { geometryOf } from './geometry.js';
import { parseConfig } from './load.js';
import { configTemplate } from './template.js';

const FACTS = { name: '007', link: 'serial:/dev/a: #b?baud=921600' };

test.each(BOARD_CONFIGS.filter((name) => /^(circuit|line-cards|buffer|fabric|crossbar|tree|wdm)/.test(name)))(
  "the configuration written for %s has its geometry, whatever the cell's size",
  (name) => {
    const board = { ...emulatedBoard(boardConfig(name)), identity: 'a: "b" # c' };
    for (const cellBytes of [53, 64, 512]) {
      const config = parseConfig('f', configTemplate({ ...FACTS, board: { ...board, cellBytes } }));
      expect(geometryOf(config.board)).toEqual(board.geometry);
      expect(config).toMatchObject({
        name: '007',
        link: { path: '/dev/a: #b' },
        board: { identity: board.identity },
      });
    }
  },
);

test('a geometry that it cannot write becomes a comment, and the example board runs', () => {
  const board = emulatedBoard(boardConfig('circuit-16.yaml'));
  const text = configTemplate({
    ...FACTS,
    board: { ...board, geometry: { ...board.geometry, novel: 1 }, cellBytes: 64 },
  });
  expect([parseConfig('f', text).board, text]).toEqual([undefined, expect.stringContaining('#   novel: 1')]);
  const simulation = new Simulation(parseConfig('f', configTemplate(FACTS)));
  simulation.run(10);
  expect(simulation.result().stats.programsRun).toBeGreaterThan(5);
});

import { expect, onTestFinished, test } from 'vitest';
import { startBoard } from '../../../scripts/boards.js';
import { heddleJson } from '../../support/processes.js';

// `npm run hil:native` runs the whole suite on the shape with line cards.
test.each(['planes', 'per-port', 'per-input', 'hybrid'])(
  'the C example passes as a %s fabric',
  async (shape) => {
    const board = await startBoard('native', { args: [shape] });
    onTestFinished(() => board.stop());
    const { passed } = await heddleJson('hil', '--link', board.link, '--only', 'circuit', 'loop/new-host');
    expect(passed).toBe(shape === 'hybrid' ? 8 : 7);
  },
);

import { expect, test } from 'vitest';
import { BOARD_CONFIGS } from '../../src/app/testing/configs.js';
import { startProgram } from '../support/processes.js';

test.each(BOARD_CONFIGS.filter((name) => name !== 'buffer-supervised.yaml'))(
  'the hardware-in-the-loop suite passes on %s',
  async (name) => {
    const env = { ...process.env, HEDDLE_LINK: '', HEDDLE_BOARD_CONFIG: `board-configs/${name}` };
    const { status, stdout, stderr } = await startProgram('npx', ['vitest', 'run', '--project', 'hil'], {
      env,
    }).ended;
    expect(status, stdout + stderr).toBe(0);
  },
);

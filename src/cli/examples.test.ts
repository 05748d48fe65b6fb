import { expect, test, vi } from 'vitest';
import { listSystems } from '../index.js';
import { runCommand } from './program.js';

// In this process, because starting one for each would take minutes. tests/ starts the real one.
test.each(listSystems())('the example of $id runs', async ({ example }) => {
  const [printed, complained] = ['log', 'error'].map((name) =>
    vi.spyOn(console, name).mockImplementation(() => undefined),
  );
  const [command, ...args] = example.split(' ');
  expect(command).toBe('heddle');
  await runCommand(args);
  const { exitCode } = process;
  process.exitCode = undefined;
  expect({ exitCode, complaints: complained.mock.calls }).toEqual({ exitCode: undefined, complaints: [] });
  expect(printed.mock.calls.join()).toMatch(/\d/);
});

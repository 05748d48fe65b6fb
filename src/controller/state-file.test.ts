import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { NO_STATE, StateFile } from './state-file.js';

const disk = vi.hoisted(() => ({ steps: [], failsAt: Infinity }));

vi.mock('node:fs/promises', async (original) => {
  const real = await original();
  const step =
    (name, path, act) =>
    async (...args) => {
      if (disk.steps.push(`${name} ${basename(path).replace(/heddle-.*/, 'folder')}`) > disk.failsAt)
        throw new Error('the power is gone');
      return act(...args);
    };
  return {
    ...real,
    rename: (from, to) => step('rename', from, real.rename)(from, to),
    async open(path, flags) {
      const file = await real.open(path, flags);
      return {
        writeFile: async (text) => {
          await file.write(text.slice(0, 9));
          await step('write', path, () => file.write(text.slice(9)))();
        },
        sync: step('sync', path, () => file.sync()),
        close: () => file.close(),
      };
    },
  };
});

function fileWith(content) {
  const folder = mkdtempSync(join(tmpdir(), 'heddle-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  if (content !== undefined) writeFileSync(join(folder, 's'), content);
  return { file: new StateFile(join(folder, 's')), folder };
}

test('cut off at any step of a save, the old state or the new one is there', async () => {
  const [old, fresh] = [
    { ...NO_STATE, stages: { a: 1 } },
    { ...NO_STATE, paused: true },
  ];
  for (const failsAt of [0, 1, 2, 3, 4]) {
    const { file } = fileWith(JSON.stringify({ version: 1, ...old }));
    Object.assign(disk, { steps: [], failsAt });
    await file.save(() => fresh).catch(() => undefined);
    expect(file.load()).toEqual({ state: { version: 1, ...(failsAt < 3 ? old : fresh) } });
  }
  expect(disk.steps).toEqual(['write s.new', 'sync s.new', 'rename s.new', 'sync folder']);
});

test.each([
  ['', 'empty'],
  ['{"version":1,"paus', 'garbled'],
  ['null', 'garbled'],
  ['{"version":1,"paused":"yes"}', 'garbled'],
])('%j is kept aside beside earlier ones, and said to be %s', (content, damage) => {
  const { file, folder } = fileWith(content);
  writeFileSync(`${file.path}.kept-1`, 'earlier');
  expect(file.load()).toEqual({
    state: NO_STATE,
    problem: expect.stringContaining(`is ${damage}; it is kept as`),
  });
  expect(readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual([
    'earlier',
    content,
  ]);
});

test("a later release's state is refused and left alone", () => {
  const { file, folder } = fileWith('{"version":2}');
  expect(() => file.load()).toThrow('update Heddle');
  expect(readdirSync(folder)).toEqual(['s']);
});

test('the same content is kept aside once, however often that is asked', () => {
  const { file, folder } = fileWith('one');
  expect([file.keepAside(), file.keepAside()]).toEqual([`${file.path}.kept-1`, `${file.path}.kept-1`]);
  writeFileSync(file.path, 'two');
  file.keepAside();
  expect(readdirSync(folder)).toEqual(['s', 's.kept-1', 's.kept-2']);
});

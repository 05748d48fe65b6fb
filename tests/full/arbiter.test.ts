import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { traceCrossbar, verifyTrace } from '../../src/index.js';

const FOLDER = 'firmware-bridge/arbiter';
const run = (command, ...args) =>
  execFileSync(command, args.map(String), { encoding: 'utf8', maxBuffer: 2 ** 27 });

/** Builds the bench, and returns a function that runs it. */
function benchOf(name, ...variables) {
  const build = resolve('build/arbiter', name);
  run('make', '-C', FOLDER, `BUILD=${build}`, ...variables);
  return (...args) => JSON.parse(run(`${build}/testbench`, ...args));
}

const grantsOf = ({ events }) => events.filter(([, kind]) => kind === 'grant');

test.each([
  [8, 3],
  [11, 1],
])('the Verilog arbiter of %i ports and %i rounds gives the grants of the model', (ports, rounds) => {
  const bench = benchOf(`${ports}x${rounds}`, `PORTS=${ports}`, `ROUNDS=${rounds}`);
  for (const load of [0.5, 1]) {
    const trace = bench(2000, load, 1);
    expect(grantsOf(trace).length).toBeGreaterThan(900 * ports);
    expect(verifyTrace(trace)).toMatchObject({ ok: true, slots: 2000 });
  }
  const verdict = verifyTrace(bench(2000, 0.9, 2, 1234));
  expect(verdict.firstWrongSlot).toBe(1234);
  expect(verdict.violations[0]).toContain('where the model has grant');
});

test('a core whose pointers move on every grant is found in the slot where RRM and iSLIP part', () => {
  const source = readFileSync(`${FOLDER}/heddle_islip.v`, 'utf8');
  const planted = source.replace('round == 0 && accepted[out]', 'round == 0 && grants[in*PORTS+out]');
  mkdirSync('build/arbiter/planted', { recursive: true });
  writeFileSync('build/arbiter/planted/heddle_islip.v', planted);
  const trace = benchOf(
    'planted',
    'PORTS=4',
    'ROUNDS=1',
    `CORE=${resolve('build/arbiter/planted/heddle_islip.v')}`,
  )(300, 0.4, 1);
  expect(verifyTrace({ ...trace, system: 'rrm' }).ok).toBe(true);

  const arrivals = Array.from({ length: 300 }, () => [null, null, null, null]);
  for (const [slot, kind, input, output] of trace.events)
    if (kind === 'arrival') arrivals[slot][input] = output;
  const right = grantsOf(traceCrossbar('islip', trace.parameters, { arrivals, slots: 300 }));
  const [partingSlot] = grantsOf(trace).find((grant, at) => grant.join() !== right[at].join());
  expect(partingSlot).toBeGreaterThan(0);
  expect(verifyTrace(trace).firstWrongSlot).toBe(partingSlot);
});

test('it synthesises, with a flip-flop at most for each bit of its pointers', () => {
  const report = run('make', '-C', FOLDER, 'synth', 'PORTS=4', 'ROUNDS=2');
  const flipFlops = [...report.matchAll(/SB_DFF\w*\s+(\d+)/g)].reduce(
    (total, [, count]) => total + Number(count),
    0,
  );
  expect(flipFlops).toBeGreaterThan(0);
  expect(flipFlops).toBeLessThanOrEqual(2 * 4 * 4);
});

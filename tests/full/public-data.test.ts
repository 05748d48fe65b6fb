import { expect, test } from 'vitest';
import { heddleJson, startDemo, watch } from '../support/processes.js';

// docs/traffic.md credits these data sets. They are not part of the project.
const DATA = process.env.HEDDLE_DATA ?? '../shared/data';
const ABILENE = `${DATA}/abilene-text/AbileneTM2-first288.txt`;

// File, ports, records; the first matrix's non-zero cells, total, largest row and largest column; the whole total.
const FILES = [
  ['abilene-text/AbileneTM2-first288.txt', 12, 288, 143, 1135051961, 265554748, 231104999, 402988459310],
  ['hist/geant-train5.hist', 22, 16, 418, 28949907554, 3626425150, 7336235315, 450182202513],
  ['hist/meta-pod-a-test6.hist', 4, 477, 12, 407634, 165008, 159942, 140277788],
  ['hist/meta-pod-b-train1-first500.hist', 8, 500, 56, 24370233, 6442523, 5494583, 2398349582],
  ['moe/Phi-3.5-MoE-instruct-gsm8k.txt', 8, 1, 56, 262144, 32768, 39994, 262144],
  ['moe/num_global_tokens_per_expert.txt', 8, 1, 64, 262144, 32768, 77703, 262144],
  ['coflow/FB2010-1Hr-150-0.txt', 150, 526, 1, 1, 1, 1, 35533534],
];

test.each(FILES)(
  '%s has its published totals, and can be planned',
  async (name, ports, records, nonzero, ...totals) => {
    const found = await heddleJson('inspect', `${DATA}/${name}`);
    expect(found).toMatchObject({ ports, records, first: { nonzero } });
    [found.first.total, found.first.maxRow, found.first.maxColumn, found.total].forEach((total, index) => {
      expect(total / totals[index]).toBeCloseTo(1, 8);
    });
    expect(
      await heddleJson('plan', `${DATA}/${name}`, '--reconfig-slots', Math.ceil(totals[1] / 100)),
    ).toMatchObject({ ports, unserved: 0 });
  },
);

test('a day of Abilene is carried at the default load with no loss', async () => {
  const result = await heddleJson(
    'simulate',
    'board-configs/circuit-16.yaml',
    '--traffic',
    ABILENE,
    '--frames',
    288 * 25 + 5,
  );
  expect(result).toMatchObject({
    ports: 12,
    violations: 0,
    cellsDropped: 0,
    unguaranteedFrames: 0,
    fallbackFrames: 3,
  });
});

test.each([FILES[0], FILES[1], FILES[6]])('the demo replays %s on %i ports', async (name, ports) => {
  const { latest, programs } = await watch((await startDemo('--traffic', `${DATA}/${name}`)).broker, 'demo');
  expect(await programs()).toMatchObject({ violations: 0 });
  expect(latest('info').board.ports).toBe(ports);
});

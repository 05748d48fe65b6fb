import { expect, test } from 'vitest';
import { UnmetError } from '../../kernels/errors.js';
import { checkTable } from './checker-interchange.js';
import { planTable } from './cycle-planner.js';
import { emptyTable, fullTableBytes, NO_PLACE, packTable, unpackTable } from './cycle-table.js';
import { IDLE } from './design.js';
import { InterchangeModel } from './interchange-model.js';
import { interchangeOf } from './interchange.js';
import { setCell } from './netlist.js';
import { INTERCHANGE_KINDS } from './part.js';
import { randomTraffic } from './patterns.js';
import { InterchangeStage } from './stage.js';

const LINES = INTERCHANGE_KINDS.slice(INTERCHANGE_KINDS.indexOf('compressor'));
const partOf = (kind, slots = 16) => ({ kind, slots, maxDelay: LINES.includes(kind) ? 7 : 0, scale: 0 });
const build = (kind, slots) => interchangeOf(partOf(kind, slots));

/** The places of a line's packets are kept only up to `lastPlace`. */
function randomPlaces({ construction, slots, isLine }, seed, lastPlace = slots - 1) {
  const headers = randomTraffic(construction, 4 * slots, seed).arrivals.flat();
  if (!isLine)
    return headers
      .slice((seed % 4) * slots)
      .slice(0, slots)
      .map((place) => (place === IDLE ? null : place));
  return headers
    .slice(0, slots)
    .map((delay, slot) => (delay === IDLE || slot + delay > lastPlace ? null : slot + delay));
}

/** An emulated board whose frame is one cycle. */
function emulate(interchange) {
  let counts;
  const model = new InterchangeModel(interchange, interchange.slots, { include: (read) => (counts = read) });
  function play(table) {
    model.load(table ? [packTable(interchange, table)] : [])();
    return Array.from(model.tables()['slot-places'].subarray(1), (place) =>
      place === NO_PLACE ? null : place,
    );
  }
  return { play, counts: () => counts() };
}

test.each(INTERCHANGE_KINDS)('%s: a new table in every cycle disturbs no packet still inside', (kind) => {
  const interchange = build(kind);
  const { play, counts } = emulate(interchange);
  const wanted = Array.from({ length: 30 }, (_, seed) => randomPlaces(interchange, seed));
  const seen = wanted.map((places) => {
    const table = planTable(interchange, places);
    expect(
      checkTable(interchange, unpackTable(interchange, [packTable(interchange, table)]), places),
    ).toEqual([]);
    expect(packTable(interchange, table).payload.length).toBeLessThanOrEqual(fullTableBytes(interchange));
    return play(table);
  });
  const lag = Math.ceil(interchange.tailSlots / interchange.slots);
  expect(seen.slice(lag)).toEqual(wanted.slice(0, -lag));
  expect(counts().dropped).toBe(0n);
});

test.each(LINES)('%s: packets may stay past their cycle, and are drained before a new table', (kind) => {
  const interchange = build(kind, 8);
  const { play, counts } = emulate(interchange);
  let wrapped = 0;
  for (let seed = 0; seed < 150; seed++) {
    const places = randomPlaces(interchange, seed, Infinity).map((place, slot) =>
      slot < seed % 8 ? null : place,
    );
    let table;
    try {
      table = planTable(interchange, places);
    } catch (error) {
      expect(error.message).toMatch(/cannot leave in slot|differently in each cycle/);
      continue;
    }
    wrapped += table.drainCycles;
    expect(checkTable(interchange, table, places)).toEqual([]);
    for (let cycle = 0; cycle < 3; cycle++) play(table);
    expect(play()).toEqual(places);
  }
  expect(wrapped).toBeGreaterThan(10);
  expect(counts().dropped).toBe(0n);
});

test('a table that changes without draining fails the check, and on the board loses packets', () => {
  const interchange = build('flexible-fibres', 4);
  const places = [null, null, null, 6];
  const hasty = { ...planTable(interchange, places), drainCycles: 0 };
  expect(checkTable(interchange, hasty, places)).toEqual(['the switches do not take slot 3 to place 6']);
  const { play, counts } = emulate(interchange);
  for (const table of [hasty, emptyTable(interchange), undefined, undefined]) play(table);
  expect(counts()).toEqual({ offered: 1n, delivered: 0n, dropped: 1n, queued: 0n });
});

test('any one wrong cell fails the check, and so does a wrong admission', () => {
  const interchange = build('benes', 8);
  const places = [3, 6, 0, 5, 7, 1, 4, 2];
  const table = planTable(interchange, places);
  for (const cell of interchange.construction.netlist.switches) {
    for (const row of table.settings) {
      const isCross = row[cell.firstInlet] === 1;
      setCell(row, cell, !isCross);
      expect(checkTable(interchange, table, places)).toHaveLength(1);
      setCell(row, cell, isCross);
    }
  }
  expect(checkTable(interchange, table, places.with(2, null))).toEqual(['the table admits slot 2']);
});

test('a table that could not be played safely is refused as it is unpacked', () => {
  function unpackChanged(kind, change) {
    const interchange = build(kind, 4);
    const table = emptyTable(interchange);
    change(table, interchange.construction.netlist.switches);
    return () => unpackTable(interchange, [packTable(interchange, table)]);
  }
  expect(unpackChanged('benes', ({ settings }, [cell]) => setCell(settings[0], cell, false))).toThrow(
    'may not be on bar',
  );
  expect(unpackChanged('direct', ({ settings }) => settings[0].fill(2, 1, 3))).toThrow(
    'joins two ports to port 2',
  );
  expect(unpackChanged('direct', ({ settings }) => settings[0].fill(5, 0, 1))).toThrow('has no port 5');
  expect(unpackChanged('cantor', (table) => (table.drainCycles = 3))).toThrow('drains in 2 cycles');
});

test('sizes and places that a kind cannot have are refused', () => {
  expect(() => interchangeOf({ ...partOf('cantor'), maxDelay: 0 })).toThrow('needs a maxDelay');
  expect(() => interchangeOf({ ...partOf('benes'), scale: 2 })).toThrow('has no scale');
  expect(() => interchangeOf({ ...partOf('flexible-cells', 4096), maxDelay: 4095 })).toThrow('settings');
  expect(() => planTable(build('benes', 2), [0, 2])).toThrow('the places are 0 to 1, not 2');
  expect(() => planTable(build('benes', 2), [0])).toThrow('has 2 slots');
  expect(() => planTable(build('cantor', 2), [null, 0])).toThrow('before it comes');
  expect(() => planTable(build('non-overtaking', 2), [5, 2])).toThrow('overtake');
  expect(() => planTable(build('flexible-cells', 2), [3, null])).toThrow(UnmetError);
});

test('commanded places are restored unless the configuration has changed', () => {
  const stageWith = (places) => new InterchangeStage(partOf('benes', 4), { places }, { programBytes: 100 });
  const first = stageWith([0, 1, 2, 3]);
  first.commands[0].run({ places: '3,x,1,0' });
  const restored = (places) => {
    const stage = stageWith(places);
    stage.restore(first.save());
    return stage.view().places;
  };
  expect([restored([0, 1, 2, 3]), restored([1, 0, 2, 3])]).toEqual([
    [3, null, 1, 0],
    [1, 0, 2, 3],
  ]);
});

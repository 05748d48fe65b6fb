import { describe, expect, test } from 'vitest';
import { UnmetError } from '../../../kernels/errors.js';
import { findDesign } from '../../../machines/design.js';
import { designDelayLine } from '../library.js';
import { runChecked } from '../runs.js';
import { DESIGNS } from './index.js';

const construction = (id, options) => findDesign(DESIGNS, id).build(options);
const range = (count) => Array.from({ length: count }, (_, index) => index);
const words = (letters, length) =>
  length === 0 ? [[]] : words(letters, length - 1).flatMap((word) => letters.map((each) => [...word, each]));
const permutations = (count) =>
  count === 0
    ? [[]]
    : permutations(count - 1).flatMap((short) => range(count).map((at) => short.toSpliced(at, 0, count - 1)));

describe('seeded traffic leaves as from the ideal element', () => {
  test.each([
    ['sdl-mux-2', { buffer: 255 }],
    ['sdl-mux-delayed-loss', { inputs: 3, buffer: 80 }],
    ['sdl-mux-delayed-loss', { inputs: 5, buffer: 24 }],
    ['sdl-mux-self-routing', { inputs: 4, buffer: 255 }],
    ['sdl-mux-self-routing', { inputs: 3, buffer: 50 }],
    ['sdl-mux-feedback', { fibres: [1, 2, 3, 6, 10] }],
    ['sdl-mux-feedback', { buffer: 100 }],
    ['sdl-burst-mux', { inputs: 3, buffer: 26, longestBurst: 6 }],
    ['sdl-burst-mux', { inputs: 2, buffer: 40, longestBurst: 9 }],
    ['sdl-burst-mux', { inputs: 5, buffer: 9, longestBurst: 1 }],
    ['sdl-fifo', { buffer: 255 }],
    ['sdl-fifo', { buffer: 100 }],
    ['sdl-fifo', { buffer: 12, form: 'naive' }],
    ['sdl-fifo', { buffer: 29, form: 'three-stage', scale: 5 }],
    ['sdl-fifo', { buffer: 40, form: 'three-stage' }],
    ['sdl-fifo-2in', { buffer: 63 }],
    ['sdl-fifo-2in', { buffer: 20, form: 'two-class' }],
    ['sdl-priority', { buffer: 100 }],
    ['sdl-priority', { buffer: 37 }],
    ['sdl-priority', { buffer: 30, inputs: 3 }],
    ['sdl-switches', { ports: 4, buffer: 15 }],
    ['sdl-switches', { ports: 5, buffer: 7, accepted: 2 }],
    ['sdl-switches', { ports: 3, buffer: 10, form: 'crosspoint' }],
    ['sdl-switches', { ports: 3, buffer: 10, form: 'crosspoint-flexible' }],
    ['sdl-switches', { ports: 4, buffer: 15, form: 'central-buffer' }],
    ['sdl-switches', { ports: 3, buffer: 8, form: 'load-balanced' }],
  ])('%s %j, from empty to overflowing and back', (id, options) => {
    const run = designDelayLine(id, options).run({ random: { slots: 4000, seed: 7 } });
    expect(run.violation).toBeNull();
    expect(run.lost).toBeGreaterThan(0);
    expect(run.delivered).toBeGreaterThan(1000);
  });

  test.each([
    ['tsi-direct', { frameSlots: 37 }],
    ['tsi-clos', { frameSlots: 60 }],
    ['tsi-clos', { frameSlots: 24, subframeSlots: 8 }],
    ['tsi-benes', { frameSlots: 2 }],
    ['tsi-benes', { frameSlots: 256 }],
    ['sdl-sorter', { frameSlots: 64 }],
    ['sdl-sorter', { frameSlots: 32, form: 'merger' }],
    ['sdl-sorter', { frameSlots: 32, form: 'batcher-banyan' }],
    ['sdl-compressor', { maxDelay: 63 }],
    ['sdl-compressor', { maxDelay: 63, form: 'decompressor' }],
    ['sdl-compressor', { maxDelay: 29, scale: 5 }],
    ['sdl-compressor', { maxDelay: 29, scale: 5, form: 'decompressor' }],
    ['sdl-non-overtaking', { maxDelay: 127 }],
    ['sdl-non-overtaking', { maxDelay: 29, scale: 5 }],
    ['sdl-flexible', { maxDelay: 20, form: 'fibres' }],
    ['sdl-flexible', { maxDelay: 20, form: 'cells' }],
    ['sdl-flexible', { maxDelay: 63 }],
    ['sdl-flexible', { maxDelay: 29, scale: 3 }],
    ['sdl-flexible', { maxDelay: 1 }],
    ['sdl-cantor', { maxDelay: 31 }],
    ['sdl-cantor', { maxDelay: 15, form: 'plain' }],
  ])('%s %j', (id, options) => {
    const run = designDelayLine(id, options).run({ random: { slots: 3000, seed: 7 } });
    expect(run).toMatchObject({ violation: null, lost: 0 });
    expect(run.delivered).toBeGreaterThan(300);
  });
});

describe('every input of a small design', () => {
  const failures = (built, traffics) => traffics.filter((traffic) => runChecked(built, traffic)).slice(0, 1);

  test.each([
    ['sdl-mux-2', { buffer: 3 }, [-1, 0], 5],
    ['sdl-mux-delayed-loss', { inputs: 3, buffer: 2 }, [-1, 0], 3],
    ['sdl-mux-self-routing', { inputs: 3, buffer: 4 }, [-1, 0], 3],
    ['sdl-mux-feedback', { fibres: [1, 1, 2] }, [-1, 0], 5],
    ['sdl-fifo', { buffer: 3 }, [-1, 0], 6],
    ['sdl-fifo-2in', { buffer: 3 }, [-1, 0], 3],
    ['sdl-fifo-2in', { buffer: 1, form: 'two-class' }, [-1, 0, 1], 3],
    ['sdl-priority', { buffer: 2 }, [-1, 0, 1], 4],
    ['sdl-switches', { ports: 2, buffer: 1 }, [-1, 0, 1], 3],
  ])('%s %j', (id, options, headers, slots) => {
    const built = construction(id, options);
    const gates = built.ideal.hasEnable || id === 'sdl-priority' ? [false, true] : [true];
    const letters = words(headers, built.netlist.inputs.length).flatMap((row) =>
      gates.map((gate) => [row, gate]),
    );
    const traffics = words(letters, slots).map((word) => ({
      arrivals: word.map(([row]) => row),
      enables: word.map(([, gate]) => gate),
    }));
    expect(failures(built, traffics)).toEqual([]);
  });

  test('sdl-burst-mux, with every run of bursts that start in three slots', () => {
    const runs = (slots) =>
      slots <= 0
        ? [[]]
        : [[-1], [1], [2, 0], [3, 0, 0]].flatMap((burst) =>
            runs(slots - burst.length).map((rest) => [...burst, ...rest]),
          );
    const traffics = words(runs(3), 2).map((lines) => ({
      arrivals: range(5).map((slot) => lines.map((line) => line[slot] ?? -1)),
      enables: [],
    }));
    expect(
      failures(construction('sdl-burst-mux', { inputs: 2, buffer: 5, longestBurst: 3 }), traffics),
    ).toEqual([]);
  });

  test.each([
    ['tsi-direct', 5],
    ['tsi-clos', 6],
    ['tsi-benes', 4],
    ['sdl-sorter', 4],
  ])('%s takes every permutation of %i, back to back', (id, frameSlots) => {
    const arrivals = permutations(frameSlots).flatMap((frame) => frame.map((place) => [place]));
    expect(runChecked(construction(id, { frameSlots }), { arrivals, enables: [] })).toBeUndefined();
  });

  const rises = (before, after) => after[1] > before[1];
  const overlaps = (before, after) => after[0] <= before[1];
  test.each([
    ['sdl-compressor', {}, (a, b) => !overlaps(a, b) || b[1] === a[1] + 1],
    [
      'sdl-compressor',
      { form: 'decompressor' },
      (a, b) => rises(a, b) && (!overlaps(a, b) || b[0] === a[0] + 1),
    ],
    ['sdl-non-overtaking', {}, rises],
    ['sdl-flexible', {}, () => true],
    ['sdl-cantor', {}, () => true],
  ])('%s %j takes all of its class and refuses the rest', (id, options, mayFollow) => {
    const built = construction(id, { maxDelay: 3, ...options });
    const wrong = words([-1, 0, 1, 2, 3], 4).filter((delays) => {
      const packets = delays.flatMap((delay, slot) => (delay < 0 ? [] : [[slot, slot + delay]]));
      const isInClass =
        new Set(packets.map(([, departure]) => departure)).size === packets.length &&
        packets.slice(1).every((packet, at) => mayFollow(packets[at], packet));
      try {
        return runChecked(built, { arrivals: delays.map((delay) => [delay]), enables: [] }) ?? !isInClass;
      } catch (error) {
        return isInClass || error.name !== 'InputError';
      }
    });
    expect(wrong).toEqual([]);
  });
});

test.each([
  ['tsi-benes', { frameSlots: 64 }, 2 * 6 - 1, (3 * 64) / 2 - 2],
  ['tsi-direct', { frameSlots: 9 }, 3, 9 * 8],
  ['sdl-mux-2', { buffer: 255 }, 8 + 1, 255],
  ['sdl-mux-self-routing', { inputs: 4, buffer: 63 }, 3 + 1, (4 * 63) / 2],
  ['sdl-mux-feedback', { buffer: 31 }, 1, 31],
  ['sdl-priority', { buffer: 100 }, 1, 100],
  ['sdl-compressor', { maxDelay: 63 }, 6, 63],
  ['sdl-non-overtaking', { maxDelay: 63 }, 2 * 6 - 1, 3 * 32 - 2],
  ['sdl-flexible', { maxDelay: 63 }, 10 * 8 - 4, 7 * 7 + 3 * 7 * 8],
])('%s %j costs what its formula says', (id, options, switches, fibreSlots) => {
  expect(designDelayLine(id, options).parts).toMatchObject({ switches, fibreSlots });
});

describe('a broken condition is refused, and fails when forced', () => {
  const random = { slots: 3000, seed: 1 };

  test.each([
    ['sdl-mux-feedback', [1, 1, 3], /1 to 2 times/, /collides/],
    ['sdl-priority', [1, 3, 2, 1], /at most min/, /ideal element/],
  ])('%s %j', (id, fibres, condition, finding) => {
    expect(() => designDelayLine(id, { fibres })).toThrow(condition);
    expect(designDelayLine(id, { fibres, force: true }).run({ random }).violation.message).toMatch(finding);
  });

  test('one Cantor plane blocks', () => {
    expect(() => designDelayLine('sdl-cantor', { maxDelay: 7, planes: 1 })).toThrow(/3k\/2/);
    const line = designDelayLine('sdl-cantor', { maxDelay: 7, planes: 1, force: true });
    expect(() => line.run({ random })).toThrow(UnmetError);
  });
});

describe('the checker catches a planted fault', () => {
  test.each([
    ['two packets on a link', [[0, 0]], (settings) => settings.fill(0), /collides .* switch 0 \(stage 0\)/],
    ['a dark inlet', [[0]], (settings) => settings.fill(-1), /joined to nothing/],
    [
      'a wrong order',
      [[0, 0]],
      (settings) => settings.set([0, 1]),
      /input 0 where the ideal element has .* input 1/,
    ],
    ['a needless loss', [[0, 0]], (settings) => settings.set([2, 0]), /is lost, but/],
  ])('%s', (_name, arrivals, spoil, message) => {
    const built = construction('sdl-mux-self-routing', { inputs: 2, buffer: 1 });
    const control = (state) => {
      const controller = built.control(state);
      return {
        step: (slot, headers, settings) => (controller.step(slot, headers, settings), spoil(settings)),
      };
    };
    expect(runChecked({ ...built, control }, { arrivals, enables: [] })).toEqual({
      slot: 0,
      message: expect.stringMatching(message),
    });
  });

  test.each([
    [
      'a loss that comes late',
      (built) => ({ ideal: { ...built.ideal, losesLate: false } }),
      /should have left/,
    ],
    [
      'a loss port that is not there',
      (built) => ({ netlist: { ...built.netlist, losses: [] } }),
      /unused port/,
    ],
  ])('%s', (_name, spoil, message) => {
    const built = construction('sdl-mux-delayed-loss', { inputs: 3, buffer: 2 });
    const arrivals = range(4).map(() => [0, 0, 0]);
    expect(runChecked({ ...built, ...spoil(built) }, { arrivals, enables: [] }).message).toMatch(message);
  });
});

test.each([
  ['sdl-fifo', { buffer: 3, ports: 2 }, undefined, /ports: unknown key/],
  ['sdl-fifo', { buffer: 65536, form: 'naive' }, undefined, /too large/],
  ['tsi-benes', { frameSlots: 12 }, undefined, /power of two/],
  ['tsi-clos', { frameSlots: 13 }, undefined, /prime/],
  ['tsi-benes', { frameSlots: 4 }, { frames: [[1, 1, 0, 2]] }, /place 1, which is taken/],
  ['sdl-sorter', { frameSlots: 4, form: 'merger' }, { frames: [[0, 2, 1, 3]] }, /not bitonic/],
  ['sdl-mux-2', { buffer: 3 }, { arrivals: [[0, 4]] }, /headers from 0 to 0/],
  ['sdl-mux-2', { buffer: 3 }, { packets: [[0, 1]] }, /either arrivals/],
  ['sdl-burst-mux', { inputs: 2, buffer: 7, longestBurst: 3 }, { arrivals: [[3], [0]] }, /1 more to come/],
])('%s %j %j is refused', (id, options, traffic, message) => {
  expect(() => designDelayLine(id, options).run(traffic)).toThrow(message);
});

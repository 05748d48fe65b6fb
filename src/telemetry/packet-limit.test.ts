import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toJson } from './json.js';
import { PacketLimit } from './packet-limit.js';
import { partsOf, shorten } from './shorten.js';

test('one hang-up at a large message is chance, and two in a row are a limit', () => {
  const limit = new PacketLimit();
  limit.onCarried(1000);
  expect([limit.onHungUp(9000), limit.onHungUp(0), limit.onHungUp(9000)]).toEqual([false, false, false]);
  expect([limit.onHungUp(9000), limit.bytes, limit.safeBytes]).toEqual([true, 5000, 1000]);
  limit.forget();
  expect(limit.bytes).toBe(Infinity);
});

test('a shortened payload fits, and the parts of an answer join to the whole', () => {
  const text = fc.string({ unit: 'grapheme', maxLength: 600, size: 'max' });
  const property = fc.property(
    fc.jsonValue(),
    text,
    fc.integer({ min: 200, max: 900 }),
    (data, words, room) => {
      const answer = toJson({ id: 7, status: 'ok', data: { data, words } });
      const alarms = ['a', 'b'].map((id) => ({ id, message: words }));
      for (const [name, json, kept] of [
        ['response/x', answer, { id: 7, status: 'ok', shortened: true }],
        ['response/x', toJson({ id: 7, status: 'error', error: words }), { id: 7, status: 'error' }],
        ['alarms', toJson(alarms), [{ id: 'a' }, { id: 'b' }]],
        ['info', toJson({ words, data, name: 'n' }), { shortened: true }],
      ]) {
        const short = shorten(name, json, room);
        expect(Buffer.byteLength(short)).toBeLessThanOrEqual(room);
        expect(JSON.parse(short)).toMatchObject(kept);
      }
      const parts = partsOf(7, answer, room);
      expect(Math.max(...parts.map((part) => part.length))).toBeLessThanOrEqual(room);
      const pieces = parts.map((part) => Buffer.from(JSON.parse(part).base64, 'base64'));
      expect(Buffer.concat(pieces).toString()).toBe(answer);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test('shortened stats keep their first fields, with all their digits', () => {
  const stats = toJson({ frames: 5, cellsOffered: 2n ** 63n + 1n, planner: 'x'.repeat(99) });
  expect(shorten('stats', stats, 80)).toBe(
    '{"shortened":true,"frames":5,"cellsOffered":9223372036854775809}',
  );
});

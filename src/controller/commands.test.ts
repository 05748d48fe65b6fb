import { expect, test } from 'vitest';
import { z } from 'zod';
import { defineCommand } from '../contract/command.js';
import { UnmetError } from '../kernels/errors.js';
import { Decider } from './decider.js';

const SETTINGS = { leadFrames: 2 };
const JOB = { frame: 2, tables: {}, pipeline: [], wantsView: false };

function boardOf(ports) {
  return {
    limits: { banks: 2, bankBytes: 100, messageBytes: 64, windowBytes: 160, linkBytesPerSecond: 0 },
    geometry: { ports, frameNanoseconds: 1e7, queueCells: 100 },
  };
}

/** A family that the controller has never heard of. */
const booking = {
  name: 'booking',
  reportedTables: () => [],
  createStage({ ports }) {
    const booked = [];
    const book = ({ port }) => {
      if (port >= ports || booked.includes(port)) throw new UnmetError(`port ${port} is not free`);
      return booked.push(port);
    };
    return {
      worstProgramBytes: 0,
      get info() {
        return { booked: booked.join() };
      },
      commands: [
        defineCommand({
          name: 'book',
          summary: 'book a port',
          arguments: { port: z.int().min(0) },
          run: book,
        }),
      ],
      save: () => ({ version: 1, booked }),
      restore: (saved) => saved.booked.forEach((port) => book({ port })),
      decide: ({ tables }) => ({
        sections: [],
        figures: {},
        changedState: tables.readings && book({ port: 0 }) > 0,
      }),
      check: () => [],
    };
  },
};

function commissioned(saved) {
  const decider = new Decider(saved, undefined, () => [booking]);
  return { decider, result: decider.commission(boardOf(4), SETTINGS) };
}

test("a stage's commands are listed, validated and run, and say whose fault a refusal is", () => {
  const { decider, result } = commissioned();
  expect(result.commands).toMatchObject([{ name: 'book', changes: true, arguments: { required: ['port'] } }]);
  expect(decider.obey('book', { port: 3 })).toMatchObject({
    kind: 'done',
    data: 1,
    info: { booking: { booked: '3' } },
  });
  expect(decider.obey('book', { port: 3 })).toMatchObject({ reason: 'port 3 is not free', isInvalid: false });
  for (const args of [{}, { port: -1 }, { port: '1' }, { port: 1, colour: 'red' }])
    expect(decider.obey('book', args)).toMatchObject({ kind: 'refused', isInvalid: true });
  expect(decider.obey('cook', {})).toMatchObject({ kind: 'refused', isInvalid: true });
});

test('its state outlives a handshake and a restart, whether a command or a report changed it', () => {
  const { decider } = commissioned({ absent: 'kept' });
  decider.obey('book', { port: 3 });
  expect(decider.decide(JOB).summary).toBeUndefined();
  const { saved } = decider.decide({ ...JOB, tables: { readings: [] } }).summary;
  expect(saved).toEqual({ absent: 'kept', booking: { version: 1, booked: [3, 0] } });
  expect(decider.commission(boardOf(4), SETTINGS).info.booking.booked).toBe('3,0');
  expect(commissioned(saved).result.info.booking.booked).toBe('3,0');
});

test('state that does not fit refuses a reload, and at a handshake leaves a wholly fresh stage', () => {
  const { decider } = commissioned({ booking: { booked: [0, 3] } });
  expect(decider.commission(boardOf(2), SETTINGS, true).reason).toContain('port 3 is not free');
  expect(decider.obey('book', { port: 2 }).info.booking.booked).toBe('0,3,2');
  expect(decider.commission(boardOf(2), SETTINGS)).toMatchObject({
    unrestored: [expect.stringContaining('booking')],
    info: { booking: { booked: '' } },
  });
});

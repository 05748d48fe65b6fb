import { EventEmitter } from 'node:events';
import { expect, test, vi } from 'vitest';
import { serialDialer } from './serial-dial.js';

const happened = [];

// A pty has no modem lines, so this stands in for a UART.
vi.mock('serialport', () => ({
  SerialPort: class extends EventEmitter {
    constructor({ path, hupcl }, opened) {
      super();
      this.path = path;
      happened.push(`open, ${hupcl ? 'dropping' : 'keeping'} DTR at the end`);
      setImmediate(opened);
    }

    set({ dtr }, done) {
      happened.push(dtr ? 'raise' : 'lower');
      done(this.path === 'pty' ? new Error('Inappropriate ioctl for device') : null);
    }
  },
}));

function dial(path, policy) {
  happened.length = 0;
  return new Promise((resolve) =>
    serialDialer(path, 9600, policy)({ opened: () => resolve('opened'), closed: resolve }),
  );
}

test.each([
  ['keep', []],
  ['low', ['lower']],
  ['reset', ['lower', 'raise']],
])('with the DTR policy %s, the lines are set before the link is open', async (policy, steps) => {
  expect(await dial('uart', policy)).toBe('opened');
  expect(happened).toEqual(['open, keeping DTR at the end', ...steps]);
});

test('a port with no DTR line says which setting to change', async () => {
  expect(await dial('pty', 'reset')).toContain('serial.dtr: keep');
});

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { boardConfig } from '../app/testing/configs.js';
import { geometryOf } from './geometry.js';
import { parseConfig } from './load.js';
import { configJsonSchema } from './schema.js';

function complaintsOf(text) {
  try {
    parseConfig('f.yaml', text);
  } catch (error) {
    return error.message.split('\n');
  }
  return [];
}

test('human units become whole slots, with capacity rounded down and dark time up', () => {
  expect(geometryOf(boardConfig('circuit-16.yaml').board)).toEqual({
    ports: 16,
    frameNanoseconds: 20_000_000,
    frameSlots: 73_242,
    lineCells: 48_828,
    queueCells: 488_281,
    circuit: { reconfigSlots: 147, planes: 1, switching: 'simultaneous', tableDepth: 64, packetCells: 0 },
  });
});

test('a name and a link are enough, and everything listens on loopback', () => {
  expect(parseConfig('f.yaml', 'version: 1\nname: a\nlink: tcp://h:1')).toMatchObject({
    mqtt: { host: '127.0.0.1' },
    dashboard: { host: '127.0.0.1' },
    control: { leadFrames: 2, circuit: { policy: 'predictive', algorithm: 'auto' } },
  });
});

test('all mistakes come at once, each with file, line, key and what was expected', () => {
  const text = `version: 1
name: a/b
link: com3
board:
  ports: 5000
  lineRate: 10
  cell: 0.5B
  frame: 20ms
  queue: 1MB
  circuit:
    reconfig: 1us
    switching: lazy
    tabledepth: 4
mqtt:
  username: me
`;
  expect(complaintsOf(text)).toEqual([
    'f.yaml:2: name: expected up to 64 letters, digits, _, . or -, found "a/b"',
    'f.yaml:3: link: "com3" is not a link; write serial:/dev/ttyUSB0?baud=921600, tcp://host:port or pcie:/dev/uio0',
    'f.yaml:5: board.ports: expected at most 1024, found 5000',
    'f.yaml:6: board.lineRate: expected a rate such as 10Gbps, found 10',
    'f.yaml:7: board.cell: expected a whole number of bytes under 2^53, found "0.5B"',
    'f.yaml:10: board.circuit.tableDepth: expected a number, found nothing',
    'f.yaml:12: board.circuit.switching: expected simultaneous or per-port or per-input, found "lazy"',
    'f.yaml:13: board.circuit.tabledepth: unknown key; expected one of reconfig, planes, switching, tableDepth, packetRate',
    'f.yaml:15: mqtt.username: needs mqtt.url; the embedded broker\'s login is "access"',
  ]);
});

test.each([
  [{ version: 2 }, 'version: expected 1, the only version'],
  [{ 'board.circuit.reconfig': '20ms' }, 'board.circuit.reconfig: must be shorter than the frame'],
  [{ 'board.frame': '60s', 'board.lineRate': '1Tbps' }, 'board.frame: must hold from 1 to 2^31'],
  [{ 'control.circuit.algorithm': 'bff' }, 'control.circuit.algorithm: bff needs per-input switching'],
  [{ 'control.circuit.guaranteedLoad': '120%' }, 'must be from 0% to 100%'],
  [{ 'board.speedup': -1 }, 'board.speedup: it must be a positive number'],
])('%j is refused', (changes, message) => {
  expect(() => boardConfig('circuit-16.yaml', changes)).toThrow(message);
});

test('broken YAML, deep nesting, an empty file and an alias bomb get one line each', () => {
  const levels = Array.from(
    { length: 9 },
    (_, level) => `k${level + 1}: &k${level + 1} [${new Array(9).fill(`*k${level}`)}]`,
  );
  expect(complaintsOf('name: a\nname: b')).toEqual([expect.stringMatching(/^f.yaml:2: not valid YAML/)]);
  for (const level of ['[', '- ', '{a: '])
    expect(complaintsOf(level.repeat(200_000))).toEqual([expect.stringContaining('nested deeper')]);
  expect(complaintsOf('')).toEqual(['f.yaml:1: the top level: expected a mapping, found null']);
  expect(complaintsOf(['k0: &k0 [x]', ...levels].join('\n'))).toEqual([expect.stringContaining('alias')]);
});

test('a complaint never repeats a secret', () => {
  const complaints = complaintsOf(
    'version: 1\nname: a\nlink: tcp://h:1\nmqtt:\n  url: http://me:hunter2@h\n  password: 8675309',
  );
  expect(complaints).toHaveLength(3);
  expect(complaints.join()).not.toMatch(/hunter2|8675309/);
});

test.each([
  [{ 'mqtt.host': '0.0.0.0' }, 'mqtt.host: is beyond loopback'],
  [{ 'dashboard.host': '127.example.org' }, 'dashboard.host: is beyond loopback'],
  [{ 'access.username': 'me' }, 'access: needs one of passwordEnv and passwordFile'],
  [{ 'mqtt.url': 'mqtt://me:secret@h' }, 'mqtt.url: may not hold a password'],
  [{ 'state.file': 'circuit-16.yaml' }, 'state.file: is this very file'],
])('the unsafe %j is refused', (changes, message) => {
  expect(() => boardConfig('circuit-16.yaml', changes)).toThrow(message);
});

test('the published JSON Schema is current', () => {
  expect(JSON.parse(readFileSync('board-configs/schema.json', 'utf8'))).toEqual(configJsonSchema());
});

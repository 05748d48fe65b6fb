import { expect, test, vi } from 'vitest';
import { InputError } from '../kernels/errors.js';
import { parseBrokerUrl } from './broker-address.js';
import { routeTo } from './broker-login.js';

test.each([
  ['mqtt://h', { scheme: 'mqtt', host: 'h', port: 1883, isTls: false }],
  ['MQTTS://H.Example', { scheme: 'mqtts', host: 'h.example', port: 8883, isTls: true }],
  ['wss://[::1]/a b?t=1#f', { host: '::1', port: 443, path: '/a%20b?t=1', name: 'wss://[::1]/a%20b' }],
  ['mqtt://[::1%lo]:7', { host: '::1%lo', port: 7 }],
  ['mqtt://bücher.example', { host: 'xn--bcher-kva.example' }],
  [
    'mqtt://a%3Ab%40c:p%25@h?clientId=x',
    { username: 'a:b@c', password: 'p%', clientId: 'x', name: 'mqtt://h' },
  ],
])('%s is read', (url, address) => {
  expect(parseBrokerUrl(url)).toMatchObject(address);
});

test.each([
  [{ url: 'mqtt://localhost:0' }, 'port 0'],
  [{ url: 'mqtt://100%@localhost' }, 'user name has a bad percent escape'],
  [{ url: 'mqtt://a%20b' }, 'not a host name'],
  [{ url: 'mqtt://a b:1883' }, 'mqtt.host is not'],
  [{ passwordEnv: 'SHORT' }, 'needs a user name'],
  [{ username: 'u', passwordEnv: 'LONG' }, "over MQTT's limit"],
  [{ username: 'u', passwordEnv: 'constructor' }, 'is not set'],
  [{ username: 'é'.repeat(40_000) }, "over MQTT's limit"],
  [{ clientId: 'a\nb' }, 'client id has a control character'],
])('a login that no broker could take is refused before it is tried: case %#', (login, cause) => {
  vi.stubEnv('SHORT', 'x').stubEnv('LONG', 'x'.repeat(65_536));
  const attempt = () => routeTo({ url: 'mqtt://localhost', ...login });
  expect(attempt).toThrow(cause);
  expect(attempt).toThrow(InputError);
  vi.unstubAllEnvs();
});

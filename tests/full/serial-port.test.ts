import { chmodSync, readFileSync, realpathSync } from 'node:fs';
import { expect, test } from 'vitest';
import { eventually, freePort, HEDDLE, scratchFile, startProgram } from '../support/processes.js';
import { doctor, findingsOf, smallRig } from '../support/small-rig.js';

// Root ignores TIOCEXCL. This is another user, who may still read a checkout in root's home.
const AS_USER =
  '--reuid=65534 --regid=65534 --clear-groups --inh-caps=+dac_override --ambient-caps=+dac_override';
const asUser = (...args) => startProgram('setpriv', [...AS_USER.split(' '), ...args]);
const open = (port) => asUser('sh', '-c', ': <"$0"', port).ended;

test('a port is kept from other programs, whose names are told, and is free again after a crash', async () => {
  const { config, folder, port, driving } = await smallRig('pty');
  chmodSync(folder, 0o755);
  chmodSync(realpathSync(port), 0o666);
  const heddle = (...args) => asUser(process.execPath, HEDDLE, ...args, '--config', config);

  const cat = asUser('cat', port);
  await eventually(() => expect(readFileSync(`/proc/${cat.child.pid}/comm`, 'utf8')).toBe('cat\n'));
  const name = `cat, process ${cat.child.pid}`;
  const findings = await findingsOf(heddle('doctor', '--json'));
  expect(findings.port).toMatchObject({
    result: 'warning',
    detail: expect.stringMatching(`program: ${name}$`),
  });
  await cat.stop();

  const daemon = heddle('run');
  await driving();
  expect((await open(port)).stderr).toContain('busy');
  expect((await doctor(config)).port.result).toBe('ok');
  await daemon.stop('SIGKILL');
  await eventually(async () => expect((await open(port)).status).toBe(0));
});

test('ser2net works in raw mode, and in telnet mode is refused by name', async () => {
  const { config, port } = await smallRig('pty');
  const [raw, telnet] = [await freePort(), await freePort()];
  const connection = (name, accepter) =>
    `connection: &${name}\n  accepter: ${accepter}\n  connector: serialdev,${realpathSync(port)},921600n81,local\n`;
  const settings = scratchFile(
    'ser2net.yaml',
    connection('raw', `tcp,127.0.0.1,${raw}`) +
      connection('telnet', `telnet(rfc2217),tcp,127.0.0.1,${telnet}`),
  );
  startProgram('/usr/sbin/ser2net', ['-n', '-u', '-c', settings, '-P', `${settings}.pid`]);
  const boardOn = async (tcpPort) => (await doctor(config, '--link', `tcp://127.0.0.1:${tcpPort}`)).board;
  await eventually(async () => expect((await boardOn(raw)).result).toBe('ok'));
  expect(await boardOn(telnet)).toMatchObject({
    result: 'failed',
    detail: expect.stringMatching(/speaks telnet.*raw TCP mode/),
  });
});

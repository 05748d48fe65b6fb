import { readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, test } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { eventually, freePort, scratchFile, startDemo, startProgram } from '../support/processes.js';
import { httpGet } from '../support/rig.js';

const open = useBrowser();
const [AT_ROOT, UNDER_PREFIX] = readFileSync('docs/monitoring.md', 'utf8').match(/(?<=```nginx\n)[^`]+/g);

/** Debian's nginx, with one site for each of these blocks. Gives their addresses. */
async function startNginx(daemonUrl, blocks) {
  const config = scratchFile('nginx.conf');
  const folder = dirname(config);
  const ports = [];
  while (ports.length < blocks.length) ports.push(await freePort());
  const sites = blocks.map(
    (block, index) =>
      `server { listen 127.0.0.1:${ports[index]}; ${block.replace('http://127.0.0.1:8080/', daemonUrl)} }`,
  );
  const paths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (kind) => `${kind}_temp_path ${folder}/t;`,
  );
  const http = ['access_log off;', ...paths, ...sites].join('\n');
  writeFileSync(config, `daemon off; master_process off; pid ${folder}/pid; events {} http { ${http} }`);
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
  startProgram('nginx', ['-e', `${folder}/errors`, '-c', config], { env });
  const urls = ports.map((port) => `http://127.0.0.1:${port}/`);
  await eventually(() => httpGet(urls.at(-1)));
  return urls;
}

test("the page works with the manual's settings, and says what is wrong with others", async () => {
  const demo = await startDemo();
  const [root, prefix, noPort, noHost, noUpgrade] = await startNginx(demo.dashboard, [
    AT_ROOT,
    UNDER_PREFIX,
    AT_ROOT.replace('$http_host', '$host'),
    AT_ROOT.replace(/.* Host .*/, ''),
    AT_ROOT.replace(/.* Upgrade .*/, ''),
  ]);
  for (const url of [root, `${prefix}heddle/`]) {
    const { page, problems, shows } = await open(url);
    await shows('#tiles', /Delivered/);
    await page.click('#all-boards');
    await shows('#board', /^1 boards/);
    expect([problems, await page.locator('#trouble').count()]).toEqual([[], 0]);
    await page.close();
  }
  for (const [url, cause] of [
    [noPort, /Origin and Host headers differ.*Host: 127.0.0.1, Origin: http:/],
    [noHost, /Origin and Host headers differ/],
    [noUpgrade, /no WebSocket has reached it/],
  ]) {
    const { page, shows } = await open(url);
    await shows('#trouble', cause);
    await page.close();
  }
  await demo.printed(new RegExp(`"host":"127.0.0.1","origin":"${noPort.slice(0, -1)}".*for its origin`));
  await demo.printed(/refused a WebSocket/);

  const { status, text } = await httpGet(root, { host: 'noc.example.org' });
  expect([status, text]).toEqual([403, expect.stringContaining('dashboard.hostNames')]);
  await demo.printed(/"host":"noc.example.org","origin":"none".*for its host/);

  const { shows } = await open(root);
  await shows('#tiles', /Delivered/);
  await demo.stop();
  await shows('#trouble', /A proxy answers 502/);
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { eventually, ownNamespace } from './processes.js';

/** Each shell block of a page, with the lines of output that the page shows after it. */
function stepsOf(page) {
  const blocks = readFileSync(page, 'utf8').matchAll(/```sh\n([^`]*)```(?:\s*```text\n([^`]*)```)?/g);
  return [...blocks].map(([, script, shown = '']) => ({
    script: script.trim(),
    shown: shown.split('\n').filter(Boolean),
  }));
}

/** Types what the installed manual says, in a network of its own, so that the default ports are free. */
export async function followManual(folder) {
  const { inside } = await ownNamespace('-n');
  const env = { ...process.env, PATH: `${join(folder, 'node_modules/.bin')}:${process.env.PATH}` };
  const shell = (script) => inside(['bash', '-ec', script], { cwd: folder, env });
  async function type({ script, shown = [] }) {
    const { status, stdout, stderr } = await shell(script).ended;
    expect(status, `${script}\n${stdout}${stderr}`).toBe(0);
    expect(stdout.split('\n'), script).toEqual(expect.arrayContaining(shown));
    return stdout;
  }

  await type({ script: 'ip link set lo up' });
  const tutorial = stepsOf(join(folder, 'node_modules/heddle/docs/tutorial.md'));
  const running = [];
  for (const step of tutorial) {
    if (step.script.endsWith('&')) {
      running.push(shell(`exec ${step.script.slice(0, -1)}`));
      await running.at(-1).printed(/Emulating|driving the board/);
    } else if (step.script.includes('ctl status')) await eventually(() => type(step));
    else await type(step);
  }
  for (const program of running.reverse()) expect((await program.stop('SIGTERM')).status).toBe(0);
  expect([running.length, tutorial.filter(({ shown }) => shown.length > 0).length]).toEqual([2, 6]);

  const examples = stepsOf(join(folder, 'node_modules/heddle/README.md')).filter(
    ({ script }) => !script.includes('npm '),
  );
  expect(examples.length).toBeGreaterThan(0);
  for (const step of examples) await type(step);

  // One of each form. src/cli/examples.test.ts runs them all in the checkout.
  const systems = JSON.parse(await type({ script: 'heddle list --json' }));
  const forms = new Map(
    systems.map(({ family, example }) => [`${family} ${example.split(' ')[1]}`, example]),
  );
  for (const script of forms.values()) await type({ script });
}

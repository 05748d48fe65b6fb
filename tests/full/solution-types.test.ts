import { existsSync, readFileSync } from 'node:fs';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { listSystems, solve } from '../../dist/index.js';

const OTHER_PROBLEMS = {
  'hybrid-stop': {
    demand: [[3]],
    reconfigSlots: 1,
    packetRate: 0.5,
    configurations: [{ slots: 2, outputs: [0] }],
  },
  'frame-sizing': { ports: 8, reconfigSlots: 2, speedup: 2 },
  'buffer-sizing': { lineRateGbps: 10, queues: 8, accessNs: 50 },
  ...Object.fromEntries(['less', 'less-lp', 'naive-split'].map((id) => [id, { demand: [[3]], planes: 2 }])),
};

function problemOf({ id, example }) {
  const path = example.split(' ').at(-1);
  if (example.startsWith('heddle solve') && existsSync(path)) return parse(readFileSync(path, 'utf8'));
  return (
    OTHER_PROBLEMS[id] ?? {
      demand: [[3]],
      reconfigSlots: 1,
      switching: 'per-input',
      ...(id === 'list' && { switching: 'per-port' }),
    }
  );
}

/** As TypeScript, with long lists cut short. Lists of up to eight stay whole, since they may be tuples. */
const literal = (value) =>
  JSON.stringify(value, (_key, each) => {
    if (ArrayBuffer.isView(each)) return { typedArray: each.constructor.name };
    return Array.isArray(each) ? each.slice(0, 8) : each === Infinity || Number.isNaN(each) ? 0 : each;
  }).replace(/\{"typedArray":"(\w+)"\}/g, 'new $1()');

test("every system's answer has the type that solve gives it", async () => {
  const lines = ["import { solve, type SystemId } from '../dist/index.js';"];
  for (const system of listSystems()) {
    const problem = problemOf(system);
    const answer = await solve(system.id, problem);
    const call = `await solve('${system.id}', ${literal(problem)})`;
    lines.push(
      `{ const ids: SystemId[] = ${JSON.stringify([system.id, ...system.aliases])};`,
      `let answer = ${call}; answer = ${literal(answer)}; }`,
    );
  }
  lines.push(
    '// @ts-expect-error',
    "solve('islip', { ports: 4 }).makespan;",
    "solve('islip', { trace: true }).firstSlot;",
  );
  const name = 'tests/answers.mts';
  const options = {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
    types: ['node'],
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => (path === name ? lines.join('\n') : ts.sys.readFile(path));
  const errors = ts
    .getPreEmitDiagnostics(ts.createProgram([name], options, host))
    .map(({ file, start, messageText }) => {
      const line = file.text.split('\n')[file.getLineAndCharacterOfPosition(start).line];
      const message = ts.flattenDiagnosticMessageText(messageText, ' ');
      return `${file.fileName}: ${line.slice(0, 70)}: ${message.slice(0, 300)}`;
    });
  expect(errors).toEqual([]);
});

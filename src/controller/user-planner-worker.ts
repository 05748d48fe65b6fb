// The entry point of the thread that a user's planner runs on.
import { writeSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { workerData } from 'node:worker_threads';
import { messageOf } from '../kernels/errors.js';
import type { PlannerAnswer, PlannerThreadData } from './user-planner.js';

interface UserPlanner {
  plan(demand: unknown): unknown;
}

const { path, options, port, answered } = workerData as PlannerThreadData;
const MOST_MESSAGE_CHARACTERS = 300;

function send(answer: PlannerAnswer): void {
  port.postMessage(answer);
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
}

function fail(error: unknown): void {
  send({ failure: `it threw: ${messageOf(error).slice(0, MOST_MESSAGE_CHARACTERS)}` });
}

// Standard output belongs to --json and the log. A thread's own streams would also wait for the blocked caller.
process.stdout.write = process.stderr.write = (chunk: string | Uint8Array): boolean => {
  try {
    writeSync(2, Buffer.from(chunk));
  } catch {
    // A full or closed pipe must not cost a plan.
  }
  return true;
};
process.on('uncaughtException', fail);
process.on('exit', () => {
  send({ failure: 'it ended its thread' });
});

async function start(): Promise<void> {
  const { default: create } = (await import(pathToFileURL(path).href)) as { default?: unknown };
  const planner =
    typeof create === 'function'
      ? await (create as (given: object) => Promise<Partial<UserPlanner> | undefined>)(options)
      : undefined;
  if (typeof planner?.plan !== 'function') {
    send({ failure: 'its default export must be a function that returns { plan(demand) }' });
    return;
  }
  const answer = async (demand: unknown): Promise<void> => {
    const result = (await (planner as UserPlanner).plan(demand)) as { planes?: unknown } | undefined;
    send({ result: { planes: result?.planes } });
  };
  port.on('message', (demand) => void answer(demand).catch(fail));
  send({ result: undefined });
}

start().catch(fail);

import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import type { OpenPlanner } from '../contract/limits.js';
import { UnmetError } from '../kernels/errors.js';

export interface PlannerThreadData {
  readonly path: string;
  readonly options: object;
  readonly port: MessagePort;
  /** Set to 1 after each answer. */
  readonly answered: Int32Array;
}

export type PlannerAnswer = { readonly result: unknown } | { readonly failure: string };

const LEAST_LOADING_MS = 5000;
const MOST_HEAP_MB = 256;

/** Runs a user's planner on a thread of its own, so that whatever it does there, the caller goes on. */
export const openPlanner: OpenPlanner = (path, options, timeoutMs) => {
  const { port1: port, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(new URL('./user-planner-worker.js', import.meta.url), {
    workerData: { path, options, port: port2, answered } satisfies PlannerThreadData,
    transferList: [port2],
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: MOST_HEAP_MB },
  });
  // A thread that has died shows by not answering.
  worker.on('error', () => undefined).unref();
  const close = (): void => void worker.terminate();

  function awaitAnswer(doing: string, patienceMs: number): unknown {
    const deadlineMs = performance.now() + patienceMs;
    // The wake-up for one answer can come so late that it ends the wait for the next.
    while (Atomics.load(answered, 0) === 0 && performance.now() < deadlineMs)
      Atomics.wait(answered, 0, 0, deadlineMs - performance.now());
    Atomics.store(answered, 0, 0);
    const answer = receiveMessageOnPort(port)?.message as PlannerAnswer | undefined;
    if (answer && 'result' in answer) return answer.result;
    close();
    throw new UnmetError(answer?.failure ?? `it took over ${patienceMs} ms ${doing}, or ran out of memory`);
  }

  awaitAnswer('to load', Math.max(LEAST_LOADING_MS, timeoutMs));
  return {
    close,
    plan(demand) {
      port.postMessage(demand);
      return awaitAnswer('over one plan', timeoutMs);
    },
  };
};

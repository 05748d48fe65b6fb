// The entry point of a sweep's threads.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError, UnmetError } from '../../kernels/errors.js';

export type SweepReply =
  { readonly result: unknown } | { readonly error: string; readonly isInvalid: boolean };

const [moduleUrl, name] = workerData as [string, string];
const task = ((await import(moduleUrl)) as Record<string, (point: unknown) => unknown>)[name];

async function replyTo(point: unknown): Promise<SweepReply> {
  try {
    return { result: await task(point) };
  } catch (error) {
    if (!(error instanceof InputError || error instanceof UnmetError)) throw error;
    return { error: error.message, isInvalid: error instanceof InputError };
  }
}

parentPort?.on('message', (point: unknown) => {
  void replyTo(point).then((reply) => parentPort?.postMessage(reply));
});

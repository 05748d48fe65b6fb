// The entry point of the planning thread.
import { on } from 'node:events';
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { loadToDrive } from '../families/index.js';
import { Decider, type SavedStages } from './decider.js';
import { answer, type Question } from './planning.js';

const port = parentPort as MessagePort;
const decider = new Decider(workerData as SavedStages, () => 1000 * performance.now());

for await (const [[question, args]] of on(port, 'message') as AsyncIterable<[[Question, unknown[]]]>) {
  if (question === 'commission') {
    const [board, settings] = args as Parameters<Decider['commission']>;
    await loadToDrive(board.geometry, settings);
  }
  port.postMessage(answer(decider, question, args));
}

// The entry point of the planning thread.
import { parentPort, workerData } from 'node:worker_threads';
import { DUTIES } from '../families/catalogue.js';
import { Decider, type SavedStages } from './decider.js';
import { answer, type Question } from './planning.js';

const decider = new Decider(DUTIES, workerData as SavedStages, () => 1000 * performance.now());

parentPort?.on('message', ([question, args]: [Question, unknown[]]) => {
  parentPort?.postMessage(answer(decider, question, args));
});

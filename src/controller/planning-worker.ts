// The entry point of the planning thread.
import { parentPort } from 'node:worker_threads';
import { DUTIES } from '../systems/catalogue.js';
import { Decider } from './decider.js';
import type { PlanningRequest } from './planning-thread.js';

const decider = new Decider(DUTIES);

parentPort?.on('message', (request: PlanningRequest) => {
  parentPort?.postMessage(
    'job' in request ? decider.decide(request.job) : decider.commission(request.board, request.settings),
  );
});

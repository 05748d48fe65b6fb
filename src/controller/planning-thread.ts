import { Worker } from 'node:worker_threads';
import type { Decider, SavedStages } from './decider.js';
import type { Planning, Question } from './planning.js';

/** Plans on a thread of its own, so that no plan, however slow, holds up the link or MQTT. */
export class PlanningThread implements Planning {
  private readonly worker: Worker;
  private readonly waiting: { readonly sinceMs: number; readonly done: (answer: never) => void }[] = [];

  constructor(saved: SavedStages, onCrash: (error: Error) => void) {
    // The flags of a program that has started the daemon, such as --input-type, may not suit a thread.
    this.worker = new Worker(new URL('./planning-worker.js', import.meta.url), {
      workerData: saved,
      execArgv: [],
    });
    this.worker.on('message', (answer: unknown) => this.waiting.shift()?.done(answer as never));
    this.worker.on('error', onCrash);
  }

  /** How long the oldest unanswered question has waited. */
  get busyMs(): number {
    const nowMs = performance.now();
    return nowMs - (this.waiting.at(0)?.sinceMs ?? nowMs);
  }

  ask<Q extends Question>(
    question: Q,
    args: Parameters<Decider[Q]>,
    done: (answer: ReturnType<Decider[Q]>) => void,
  ): void {
    this.worker.postMessage([question, args]);
    this.waiting.push({ sinceMs: performance.now(), done });
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }
}

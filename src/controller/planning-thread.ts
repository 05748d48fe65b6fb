import { Worker } from 'node:worker_threads';
import type { BoardDescription } from '../protocol/messages.js';
import type { Commissioning, ControlSettings, FrameJob, Verdict } from './decider.js';
import type { Planning } from './planning.js';

export type PlanningRequest = { board: BoardDescription; settings: ControlSettings } | { job: FrameJob };

/** Plans on a thread of its own, so that no plan, however slow, holds up the link or MQTT. */
export class PlanningThread implements Planning {
  private readonly worker = new Worker(new URL('./planning-worker.js', import.meta.url));
  private readonly waiting: ((answer: never) => void)[] = [];

  constructor(onCrash: (error: Error) => void) {
    this.worker.on('message', (answer: unknown) => this.waiting.shift()?.(answer as never));
    this.worker.on('error', onCrash);
  }

  commission(
    board: BoardDescription,
    settings: ControlSettings,
    done: (result: Commissioning) => void,
  ): void {
    this.ask({ board, settings }, done);
  }

  decide(job: FrameJob, done: (verdict: Verdict) => void): void {
    this.ask({ job }, done);
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }

  private ask(request: PlanningRequest, done: (answer: never) => void): void {
    this.waiting.push(done);
    this.worker.postMessage(request);
  }
}

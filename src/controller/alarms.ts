import type { Alarm } from '../contract/stage.js';
import type { Clock } from '../link/clock.js';

/** The alarms now raised. One that is raised for a time clears itself unless it is raised again. */
export class Alarms {
  private readonly raised = new Map<string, { message: string; untilUs: number }>();

  constructor(private readonly clock: Clock) {}

  raise(id: string, message: string, holdUs = Infinity): void {
    this.raised.set(id, { message, untilUs: this.clock.nowUs() + holdUs });
  }

  clear(id: string): void {
    this.raised.delete(id);
  }

  list(): Alarm[] {
    const nowUs = this.clock.nowUs();
    return [...this.raised]
      .filter(([, { untilUs }]) => untilUs > nowUs)
      .map(([id, { message }]) => ({ id, message }));
  }
}

import type { Clock } from '../link/clock.js';

export type AlarmId = 'link-down' | 'refused' | 'guarantee-off' | 'fallback' | 'cells-dropped' | 'violation';

export interface Alarm {
  readonly id: AlarmId;
  readonly message: string;
}

/** The alarms now raised. One that is raised for a time clears itself unless it is raised again. */
export class Alarms {
  private readonly raised = new Map<AlarmId, { message: string; untilUs: number }>();

  constructor(private readonly clock: Clock) {}

  raise(id: AlarmId, message: string, holdUs = Infinity): void {
    this.raised.set(id, { message, untilUs: this.clock.nowUs() + holdUs });
  }

  clear(id: AlarmId): void {
    this.raised.delete(id);
  }

  list(): Alarm[] {
    const nowUs = this.clock.nowUs();
    return [...this.raised]
      .filter(([, { untilUs }]) => untilUs > nowUs)
      .map(([id, { message }]) => ({ id, message }));
  }
}

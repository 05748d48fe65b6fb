import type { Clock, Timer } from './clock.js';

interface Appointment {
  readonly atUs: number;
  readonly action: () => void;
}

/** Time that moves only when told to. Actions due at one instant run in the order in which they were set. */
export class VirtualClock implements Clock {
  private now = 0;
  /** Latest first. A sorted list, because a link and a board keep only a handful of timers. */
  private readonly agenda: Appointment[] = [];

  /** Infinity if nothing is due. */
  get nextUs(): number {
    return this.agenda.at(-1)?.atUs ?? Infinity;
  }

  nowUs(): number {
    return this.now;
  }

  after(delayUs: number, action: () => void): Timer {
    const { agenda } = this;
    const appointment = { atUs: this.now + Math.max(0, delayUs), action };
    agenda.splice(agenda.findLastIndex(({ atUs }) => atUs > appointment.atUs) + 1, 0, appointment);
    return {
      cancel() {
        const place = agenda.indexOf(appointment);
        if (place >= 0) agenda.splice(place, 1);
      },
    };
  }

  advanceTo(endUs: number): void {
    while (this.nextUs <= endUs) {
      this.now = this.nextUs;
      this.agenda.pop()?.action();
    }
    this.now = Math.max(this.now, endUs);
  }
}

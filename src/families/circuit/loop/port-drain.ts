import type { Table } from '../checker.js';

interface Grant {
  readonly frame: number;
  readonly queue: number;
  readonly cells: number;
}

/**
 * Takes ports out of service. The cells that wait at or for such a port when it is named still cross. Later ones
 * are not planned, and once the former are through the port gets no circuit at all.
 */
export class PortDrain {
  /** For each port out of service, the cells still owed to its queues. Undefined until the next report. */
  private readonly owed = new Map<number, Map<number, number> | undefined>();
  /** What programs that may yet miss their frames have been given of those cells. */
  private grants: Grant[] = [];
  private readonly firstDarkFrame = new Map<number, number>();
  private reportFrame = 0;

  constructor(private readonly ports: number) {}

  get outOfService(): number[] {
    return [...this.owed.keys()].sort((a, b) => a - b);
  }

  /** The ports that no program, running or on its way, connects any more. */
  get drained(): number[] {
    return this.outOfService.filter(
      (port) => (this.firstDarkFrame.get(port) ?? Infinity) <= this.reportFrame,
    );
  }

  begin(port: number): void {
    if (!this.owed.has(port)) this.owed.set(port, undefined);
  }

  /** At once, whatever waits: after a restart the port may have been unplugged already. */
  close(port: number): void {
    this.owed.set(port, new Map());
  }

  end(port: number): void {
    this.owed.delete(port);
    this.firstDarkFrame.delete(port);
  }

  /** Cuts the waiting cells down to those that may be planned. */
  limit(cells: Float64Array, reportFrame: number, pipeline: readonly number[]): void {
    this.reportFrame = reportFrame;
    if (this.owed.size === 0) return;
    const open = this.grants.filter(({ frame }) => frame >= reportFrame);
    for (const { frame, queue, cells: missed } of open)
      if (!pipeline.includes(frame)) this.credit(queue, missed);
    this.grants = open.filter(({ frame }) => pipeline.includes(frame));
    for (const [port, known] of this.owed) {
      const owed = known ?? new Map(this.queuesOf(port).map((queue) => [queue, cells[queue]]));
      this.owed.set(port, owed);
      for (const queue of this.queuesOf(port)) cells[queue] = Math.min(cells[queue], owed.get(queue) ?? 0);
    }
    // Cells that a fallback has carried off are no longer owed.
    for (const owed of this.owed.values())
      for (const queue of owed?.keys() ?? []) owed?.set(queue, cells[queue]);
  }

  /** A plan may have circuits with no demand. Those of closed ports go dark. */
  darken<T extends Table>(schedule: T): T {
    const closed = new Set(this.outOfService.filter((port) => this.isPaid(port)));
    if (closed.size === 0) return schedule;
    const isOpen = (input: number, output: number): boolean => !closed.has(input) && !closed.has(output);
    const planes = schedule.planes.map((plane) => {
      if ('circuits' in plane)
        return { circuits: plane.circuits.filter(({ input, output }) => isOpen(input, output)) };
      const configurations = plane.configurations.map(({ slots, outputs }) => ({
        slots,
        outputs: outputs.map((output, input) => (isOpen(input, output) ? output : -1)),
      }));
      return { configurations };
    });
    const packetGrants = schedule.packetGrants?.filter(({ input, output }) => isOpen(input, output));
    return { ...schedule, planes, packetGrants };
  }

  /** A closed port to which a program's `capacity` gives a slot, if there is one. */
  trespassedPort(capacity: Float64Array): number | undefined {
    return this.outOfService.find(
      (port) => this.isPaid(port) && this.queuesOf(port).some((queue) => capacity[queue] > 0),
    );
  }

  /** Notes what a checked program carries. */
  grant(frame: number, waitingCells: Float64Array, capacity: Float64Array): void {
    for (const port of this.owed.keys()) {
      if (!this.isPaid(port)) this.firstDarkFrame.delete(port);
      else if (!this.firstDarkFrame.has(port)) this.firstDarkFrame.set(port, frame);
    }
    for (const queue of new Set(this.outOfService.flatMap((port) => this.queuesOf(port)))) {
      if (capacity[queue] === 0) continue;
      const cells = Math.min(waitingCells[queue], capacity[queue]);
      this.grants.push({ frame, queue, cells });
      this.credit(queue, -cells);
    }
  }

  private credit(queue: number, cells: number): void {
    for (const owed of this.owed.values()) {
      const before = owed?.get(queue);
      if (before !== undefined) owed?.set(queue, before + cells);
    }
  }

  private isPaid(port: number): boolean {
    const owed = this.owed.get(port);
    return owed !== undefined && [...owed.values()].every((cells) => cells === 0);
  }

  private queuesOf(port: number): number[] {
    const { ports } = this;
    return Array.from({ length: ports }, (_, other) => [port * ports + other, other * ports + port]).flat();
  }
}

import { EventLog } from '../../../machines/event-log.js';
import { PacketChecker } from '../checker.js';
import { Ledger, type Move } from '../logic/ledger.js';
import { WdmMachine } from '../machine.js';
import { digestOf } from './counts.js';
import type { Hardware, Scheduler } from './hardware.js';
import { applyHeaders } from './headers.js';
import { Optics } from './optics.js';

export interface DecidedSlot {
  readonly headers: Uint32Array;
  readonly moves: readonly Move[];
  /** Of the departures up to and with this slot, as the scheduler has them. */
  readonly digest: number;
  /** What the design's own checker finds wrong with the decision. */
  readonly objection: string | undefined;
}

/** A design's step function, turned into settings. */
export class SlotDecider {
  readonly machine: WdmMachine;
  private readonly log = new EventLog();
  private digest = 0;

  constructor({ design, setup }: Scheduler) {
    this.machine = new WdmMachine(design, setup);
    this.machine.meters.log = this.log;
  }

  decide(headers: Uint32Array): DecidedSlot {
    const { machine, log } = this;
    const moves = (machine.ledger.moves = []);
    let objection: string | undefined;
    const arrive = (): void => {
      applyHeaders(headers, machine.ledger, machine.classes);
    };
    machine.review = () => (objection = machine.logic.audit?.());
    machine.run(arrive, 1);
    this.digest = digestOf(log.words, this.digest);
    log.clear();
    return { headers, moves, digest: this.digest, objection };
  }
}

/** Tries unpacked settings on optics of the host's own, and has the checker follow each packet through them. */
export class Rehearsal {
  private readonly ledger: Ledger;
  private readonly log = new EventLog();
  private readonly optics: Optics;
  private readonly checker: PacketChecker;
  private digest = 0;

  constructor(
    private readonly hardware: Hardware,
    private readonly machine: Pick<WdmMachine, 'rules' | 'tell'>,
  ) {
    this.ledger = new Ledger(hardware.fibres, hardware.wavelengths);
    this.ledger.meters.log = this.log;
    this.optics = new Optics(hardware, this.ledger);
    this.checker = new PacketChecker(machine.rules);
  }

  /** The next to be tried. */
  get slot(): number {
    return this.ledger.meters.slot;
  }

  /** What is wrong with these settings, as those of the slot that was decided so. */
  judge(moves: readonly Move[], { headers, digest, objection }: DecidedSlot): string | undefined {
    const { optics, log, checker } = this;
    const impossible = moves.map((move) => optics.objectionTo(move)).find(Boolean);
    if (impossible !== undefined) return impossible;
    applyHeaders(headers, this.ledger, this.hardware.classes);
    optics.step(moves);
    this.machine.tell(log.words, checker);
    this.digest = digestOf(log.words, this.digest);
    log.clear();
    const departure = this.digest === digest ? undefined : 'other packets leave than the scheduler meant';
    return checker.violation?.message ?? departure ?? objection;
  }
}

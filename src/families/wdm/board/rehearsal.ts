import { EventLog } from '../../../machines/event-log.js';
import { PacketChecker } from '../checker.js';
import { Ledger, type Move } from '../logic/ledger.js';
import { feed, WdmRunner } from '../machine.js';
import { digestOf } from './counts.js';
import { applyHeaders } from './headers.js';
import { Optics } from './optics.js';
import type { Hardware, Scheduler } from './hardware.js';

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
  readonly runner: WdmRunner;
  private readonly log = new EventLog();
  private digest = 0;

  constructor({ design, setup }: Scheduler) {
    this.runner = new WdmRunner(design, setup);
    this.runner.meters.log = this.log;
  }

  decide(headers: Uint32Array): DecidedSlot {
    const { runner, log } = this;
    const moves = (runner.ledger.moves = []);
    let objection: string | undefined;
    const arrive = (): void => {
      applyHeaders(headers, runner.ledger, runner.classes);
    };
    runner.run(arrive, 1, () => (objection = runner.machine.audit?.()));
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
    rules: WdmRunner['rules'],
  ) {
    this.ledger = new Ledger(hardware.fibres, hardware.wavelengths);
    this.ledger.meters.log = this.log;
    this.optics = new Optics(hardware, this.ledger);
    this.checker = new PacketChecker(rules);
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
    feed(checker, log.words);
    this.digest = digestOf(log.words, this.digest);
    log.clear();
    const departure = this.digest === digest ? undefined : 'other packets leave than the scheduler meant';
    return checker.violation?.message ?? departure ?? objection;
  }
}

import type { CellCounters, Emulation, Geometry, Section, Tables } from '../../../contract/board.js';
import type { DataPlane } from '../../../contract/driver.js';
import { readSection } from '../../../contract/sections.js';
import { InputError } from '../../../kernels/errors.js';
import { hashOf } from '../../../kernels/hash.js';
import { Random } from '../../../kernels/random.js';
import { rotations, type Mirrors } from '../policies/mems-fabric.js';
import { isSame, isWithin, Parts, type Chassis, type PartFlags } from './chassis.js';
import { mostEpochBytes, TableRoom, unpackEpoch, type Epoch } from './epoch.js';
import { LightPaths } from './light-paths.js';
import { Linecards } from './linecards.js';
import { packReport, readDrill, SHADOW_STATES, unpackPiece, type Drill, type Piece } from './messages.js';

/** An epoch that has been applied, and the board's times for it. */
interface Change {
  readonly epoch: Epoch;
  readonly liveFrame: number;
  readonly times: {
    eventToCommitUs: number;
    commitToApplyUs: number;
    applyToLiveUs: number;
    mirrorsMoved: number;
  };
}

/** When a program was committed, and when a part had last changed by then. */
interface Commit {
  readonly atUs: number;
  readonly eventUs: number | undefined;
}

const NO_RECOVERY = {
  eventToCommitUs: 0,
  commitToApplyUs: 0,
  applyToLiveUs: 0,
  outageUs: 0,
  mirrorsMoved: 0,
};

/** The emulated chassis: its parts, mirrors and shadow bank, around linecards that move real cells. */
export class ChassisModel implements DataPlane {
  private readonly frameUs: number;
  private readonly parts: Parts;
  private readonly linecards: Linecards;
  private readonly room: TableRoom;
  private readonly mirrors: Mirrors;
  /** What has not failed, and what of that has not been pulled by a drill either. */
  private readonly present: PartFlags;
  private alive: PartFlags;
  private drill: Drill;
  private shadow = {
    hash: 0,
    bytes: new Uint8Array(0),
    received: 0,
    state: 'empty' as (typeof SHADOW_STATES)[number],
  };
  private change: Change | undefined;
  private paths: LightPaths | undefined;
  private recovery = NO_RECOVERY;
  private settledFrame = 0;
  private eventUs: number | undefined;
  private damagedUs: number | undefined;

  constructor(
    private readonly chassis: Chassis,
    geometry: Geometry,
    private readonly emulation: Emulation,
  ) {
    const parts = (this.parts = new Parts(chassis));
    this.frameUs = geometry.frameNanoseconds / 1000;
    this.linecards = new Linecards(geometry, emulation.load, new Random(emulation.seed));
    this.room = new TableRoom(parts);
    this.mirrors = rotations(chassis.racks, chassis.switches);
    this.present = new Uint8Array(parts.count).fill(1);
    this.drill = { pulled: new Uint8Array(parts.count), holdsArrivals: false };
    this.strike(0);
    this.alive = this.present.slice();
  }

  /** Both sections may be left out. */
  load(sections: readonly Section[]): (frame: number) => void {
    const drill = readSection(sections, 'drill', (bits) => readDrill(this.parts, bits));
    const payload = sections.find(({ kind }) => kind === 'epoch')?.payload;
    const piece = payload && unpackPiece(payload.slice());
    if (drill && !this.chassis.canDrill) throw new InputError('this chassis takes no drills');
    if (piece && piece.totalBytes > mostEpochBytes(this.parts))
      throw new InputError('the epoch is too large');
    const commit = { atUs: Math.round(this.emulation.nowUs()), eventUs: this.eventUs };
    return (frame) => {
      this.drill = drill ?? this.drill;
      this.notice(frame);
      if (piece && this.store(piece)) this.apply(frame, commit);
      this.run(frame);
    };
  }

  /** The live epoch needs no host, so it runs on. */
  playFallback(frame: number): void {
    this.notice(frame);
    this.run(frame);
  }

  tables(): Tables {
    const { parts, paths, shadow, alive, mirrors } = this;
    const { counts, packed } = packReport(parts, {
      liveEpoch: paths?.epoch.number ?? 0,
      isDamaged: Number(paths?.isDamaged ?? false),
      shadowHash: shadow.hash,
      shadowBytes: shadow.received,
      shadowState: SHADOW_STATES.indexOf(shadow.state),
      darkPairs: paths?.darkPairs ?? 0,
      ...this.recovery,
      ...this.linecards.counts(),
      alive,
      pulled: this.drill.pulled,
      used: paths?.epoch.uses ?? new Uint8Array(parts.count),
      mirrors,
    });
    return { 'chassis-counts': counts, 'chassis-parts': packed };
  }

  cells(): CellCounters {
    return this.linecards.cells();
  }

  private strike(frame: number): void {
    for (const event of this.emulation.faults.chassis ?? [])
      if (event.frame === frame) this.parts.mark(this.present, event, event.action === 'insert' ? 1 : 0);
  }

  /** Parts change as a frame begins, which is the worst time: the host hears of it a whole frame later. */
  private notice(frame: number): void {
    this.strike(frame);
    const { pulled } = this.drill;
    const alive = this.present.slice();
    for (let part = 0; part < alive.length; part++) alive[part] &= ~pulled[part];
    if (isSame(alive, this.alive)) return;
    this.alive = alive;
    this.eventUs = frame * this.frameUs;
    this.followParts(frame);
  }

  private followParts(frame: number): void {
    if (!this.paths?.follow(this.alive, this.mirrors)) return;
    this.damagedUs ??= frame * this.frameUs;
    this.linecards.restart(this.paths);
  }

  /** True when this piece has made the shadow whole. One that does not follow on is ignored. */
  private store({ hash, totalBytes, offset, bytes }: Piece): boolean {
    if (offset === 0 && hash !== this.shadow.hash) {
      this.shadow = { hash, bytes: new Uint8Array(totalBytes), received: 0, state: 'filling' };
      this.change = undefined;
    }
    const { shadow } = this;
    const fits = hash === shadow.hash && totalBytes === shadow.bytes.length && offset <= shadow.received;
    if (shadow.state !== 'filling' || !fits) return false;
    shadow.bytes.set(bytes, offset);
    shadow.received = Math.max(shadow.received, offset + bytes.length);
    return shadow.received === totalBytes;
  }

  private apply(frame: number, commit: Commit): void {
    const { shadow, frameUs } = this;
    const epoch = this.unpackShadow();
    if (!epoch || !isWithin(epoch.uses, this.alive)) {
      shadow.state = epoch ? 'overtaken' : 'invalid';
      return;
    }
    const mirrorsMoved = this.moveMirrors(epoch.links);
    if (this.paths?.isDisturbedBy(this.mirrors)) this.linecards.drain();
    this.followParts(frame);
    if (mirrorsMoved > 0) this.settledFrame = frame + Math.ceil(this.chassis.settleMicroseconds / frameUs);
    const liveFrame = Math.max(frame, this.settledFrame);
    const times = {
      eventToCommitUs: commit.eventUs === undefined ? 0 : Math.max(1, commit.atUs - commit.eventUs),
      commitToApplyUs: frame * frameUs - commit.atUs,
      applyToLiveUs: (liveFrame - frame) * frameUs,
      mirrorsMoved,
    };
    this.change = { epoch, liveFrame, times };
    shadow.state = 'settling';
  }

  private unpackShadow(): Epoch | undefined {
    try {
      return hashOf(this.shadow.bytes) === this.shadow.hash
        ? unpackEpoch(this.parts, this.shadow.bytes)
        : undefined;
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  /** Returns how many moved. One whose far end is taken by another is parked, and carries nothing. */
  private moveMirrors(links: Mirrors): number {
    const { mirrors } = this;
    const { racks } = this.chassis;
    let moved = 0;
    links.forEach((to, at) => {
      if (to < 0 || to === mirrors[at]) return;
      const row = mirrors.subarray(at - (at % racks), at - (at % racks) + racks);
      if (row.includes(to)) row[row.indexOf(to)] = -1;
      mirrors[at] = to;
      moved++;
    });
    return moved;
  }

  private run(frame: number): void {
    const { change } = this;
    if (change && frame >= change.liveFrame) {
      this.change = undefined;
      this.shadow.state = isWithin(change.epoch.uses, this.alive) ? 'live' : 'overtaken';
      if (this.shadow.state === 'live') this.goLive(frame, change);
    }
    this.linecards.run(!this.drill.holdsArrivals);
  }

  private goLive(frame: number, { epoch, times }: Change): void {
    const nowUs = frame * this.frameUs;
    this.linecards.drain();
    this.linecards.restart((this.paths = new LightPaths(this.parts, epoch, this.room.crossbarsOf(epoch))));
    this.recovery = { ...times, outageUs: Math.min(2 ** 32 - 1, nowUs - (this.damagedUs ?? nowUs)) };
    this.damagedUs = undefined;
  }
}

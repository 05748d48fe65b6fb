import { z } from 'zod';
import { SECTION_HEADER_BYTES, type Tables } from '../../../contract/board.js';
import { defineCommand, type Command } from '../../../contract/command.js';
import { requireRoom, type LoopLimits } from '../../../contract/limits.js';
import { requireTable } from '../../../contract/sections.js';
import type { Alarm, Decision, Stage, StageInput } from '../../../contract/stage.js';
import { InputError } from '../../../kernels/errors.js';
import { Windows } from '../board/counts.js';
import { checkRoutes, type RouteTable, type Wiring } from '../checker-routes.js';
import { roundedShare, windowFigures } from '../watch.js';
import { CHIP_COUNT_NAMES, chipCountsOf, lostOf } from './counts.js';
import type { Network } from './network.js';
import type { ChipSettings } from './part.js';
import { DRILL_BYTES, packDrill, planTable, RouteCodec, type LinkDrill } from './tables.js';
import { crossingsOf, nameOfEnd, networkOf, unpackWiring, type ChipShape } from './wiring.js';

const WINDOW_SLOTS = 500;
/** The entries of the tables that one frame makes, and of those that it checks. This bounds its planning time. */
const ENTRIES_A_FRAME = 640;
const LINKS_NAMED = 8;

/** One state of the links, and the tables that have been made for it. */
interface Survey {
  readonly key: string;
  readonly wiring: Wiring;
  readonly network: Network;
  readonly planned: { readonly table: RouteTable; readonly hash: number; readonly cutOff: number }[];
}

/**
 * Keeps a chip's tables right for the links that it reports. A burst reads only its own destination's table, so
 * the tables are replaced a few at a time, and no walk meets old entries and new.
 */
export class ChipStage implements Stage {
  readonly worstProgramBytes: number;
  readonly info: Stage['info'];
  readonly commands: Command[];
  private readonly codec: RouteCodec;
  private readonly tablesAFrame: number;
  private readonly windows = new Windows(WINDOW_SLOTS);
  /** By destination: the last table sent, and its frame. */
  private readonly sent = new Map<number, { frame: number; hash: number }>();
  private survey: Survey | undefined;
  private readonly drills: (LinkDrill & { frame?: number })[] = [];
  private figures: Decision['figures'] = {};

  constructor(
    private readonly shape: ChipShape,
    private readonly settings: ChipSettings,
    private readonly limits: LoopLimits,
  ) {
    const { mostBytes } = (this.codec = new RouteCodec(shape));
    const besides = 1 + SECTION_HEADER_BYTES + DRILL_BYTES;
    const spareBytes =
      limits.programBytes -
      requireRoom("one destination's table", SECTION_HEADER_BYTES + besides + mostBytes, limits);
    this.tablesAFrame = Math.min(
      1 + Math.floor(spareBytes / mostBytes),
      Math.ceil(ENTRIES_A_FRAME / (shape.routers * shape.ports)),
    );
    this.worstProgramBytes = SECTION_HEADER_BYTES + besides + this.tablesAFrame * mostBytes;
    this.info = { ...settings, tablesAFrame: this.tablesAFrame };
    const place = { router: z.int().min(0), port: z.int().min(1) };
    this.commands = [
      defineCommand({
        name: 'cut-link',
        summary: 'have the chip treat a link as dead',
        arguments: place,
        run: (at) => this.drill(at, true),
      }),
      defineCommand({
        name: 'mend-link',
        summary: 'undo cut-link',
        arguments: place,
        run: (at) => this.drill(at, false),
      }),
    ];
  }

  decide(input: StageInput): Decision {
    const { frame, tables, pipeline } = input;
    const { shape, codec, sent } = this;
    const hashes = requireTable(tables, 'route-hashes', shape.routers);
    const survey = this.surveyOf(tables);
    const { planned } = survey;
    for (let left = this.tablesAFrame; left > 0 && planned.length < shape.routers; left--) {
      const table = planTable(survey.network, shape, planned.length, this.settings);
      planned.push({
        table,
        hash: codec.hashOf(table),
        cutOff: table.offsets.filter((hops) => hops === 0).length - 1,
      });
    }
    const due = planned
      .filter(({ hash }, destination) => {
        const last = sent.get(destination);
        return hash !== (last && pipeline.includes(last.frame) ? last.hash : hashes[destination]);
      })
      .slice(0, this.tablesAFrame);
    for (const { table, hash } of due) sent.set(table.destination, { frame, hash });
    this.measure(tables, survey.wiring);
    const drill = this.nextDrill(input);
    const unreachablePairs = planned.reduce((total, { cutOff }) => total + cutOff, 0);
    const failed = this.failedLinks();
    return {
      sections: [
        due.length > 0 ? codec.pack(due.map(({ table }) => table)) : [],
        drill ? packDrill(drill) : [],
      ].flat(),
      alarms: alarmsOf(failed, unreachablePairs),
      figures: {
        ...this.figures,
        failedLinks: failed.length,
        unreachablePairs,
        staleTables:
          shape.routers - planned.filter(({ hash }, destination) => hash === hashes[destination]).length,
      },
    };
  }

  check({ sections }: Decision, { tables }: StageInput): string[] {
    const { routing, sigma } = this.settings;
    const { wiring } = this.surveyOf(tables);
    return this.codec
      .unpack(sections)
      .flatMap((table) => checkRoutes(wiring, table, routing === 'energy' ? sigma : undefined));
  }

  view(): unknown {
    return { failedLinks: this.failedLinks() };
  }

  private surveyOf(tables: Tables): Survey {
    const { routers, ports } = this.shape;
    const links = requireTable(tables, 'chip-links', routers * ports);
    const rings = requireTable(tables, 'chip-rings', routers * crossingsOf(ports).length);
    const key = `${links.join()};${rings.join()}`;
    if (key === this.survey?.key) return this.survey;
    const wiring = unpackWiring(links, rings, this.shape);
    return (this.survey = { key, wiring, network: networkOf(wiring), planned: [] });
  }

  private failedLinks(): string[] {
    if (!this.survey) return [];
    const { ports, peer, isDead } = this.survey.wiring;
    return [...peer].flatMap((other, end) =>
      other > end && isDead[end] ? `${nameOfEnd(end, ports)}–${nameOfEnd(other, ports)}` : [],
    );
  }

  private measure(tables: Tables, { peer }: Wiring): void {
    const counters = requireTable(tables, 'chip-counts', CHIP_COUNT_NAMES.length + this.shape.wavelengths);
    const gained = this.windows.take(counters);
    if (!gained) return;
    const counts = chipCountsOf(gained);
    const { slots, delivered, hops, rings, darkened } = counts;
    this.figures = {
      ...windowFigures({
        channelSlots: slots * peer.filter((other) => other >= 0).length,
        delivered,
        dropped: lostOf(counts),
        byWavelength: gained.subarray(CHIP_COUNT_NAMES.length),
      }),
      chipHops: roundedShare(hops, delivered),
      chipOffsetHops: roundedShare(counts.offsets, delivered),
      chipEnergy: roundedShare(this.settings.sigma * hops + rings, delivered),
      chipDeadLinkLoss: roundedShare(darkened, delivered + lostOf(counts)),
    };
  }

  private drill({ router, port }: { router: number; port: number }, isCut: boolean): unknown {
    const { ports } = this.shape;
    const end = router * ports + port;
    const peer = (port < ports ? this.survey?.wiring.peer.at(end) : undefined) ?? -1;
    if (peer < 0) throw new InputError(`the chip has reported no link at port ${port} of router ${router}`);
    const queued = this.drills.findIndex((each) => each.end === end || each.end === peer);
    if (queued >= 0) this.drills.splice(queued, 1);
    this.drills.push({ end, isCut });
    return { link: `${nameOfEnd(end, ports)}–${nameOfEnd(peer, ports)}` };
  }

  /** One drill at a time, sent again if its program was missed. */
  private nextDrill({ frame, pipeline }: StageInput): LinkDrill | undefined {
    const drill = this.drills.at(0);
    if (drill?.frame !== undefined && pipeline.includes(drill.frame)) {
      if (drill.frame === frame - this.limits.leadFrames) this.drills.shift();
      return undefined;
    }
    if (drill) drill.frame = frame;
    return drill;
  }
}

function alarmsOf(failed: readonly string[], unreachablePairs: number): Alarm[] {
  const more = failed.length > LINKS_NAMED ? `, and ${failed.length - LINKS_NAMED} more` : '';
  return [
    failed.length > 0
      ? {
          id: 'link-failed',
          message: `dead links, as router.port: ${failed.slice(0, LINKS_NAMED).join(', ')}${more}`,
        }
      : [],
    unreachablePairs > 0
      ? { id: 'chip-divided', message: `${unreachablePairs} pairs of routers have no path` }
      : [],
  ].flat();
}

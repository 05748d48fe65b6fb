import { z } from 'zod';
import type { Geometry, Section } from '../../contract/board.js';
import { defineCommand, type Command } from '../../contract/command.js';
import { flowsAfterEdits } from '../../contract/edited-flows.js';
import { requireRoom, type LoopLimits } from '../../contract/limits.js';
import { parseProblem } from '../../contract/problem.js';
import { requireTable } from '../../contract/sections.js';
import type { Decision, Stage, StageInput } from '../../contract/stage.js';
import { largest } from '../../kernels/arrays.js';
import { UnmetError } from '../../kernels/errors.js';
import { hashOf } from '../../kernels/hash.js';
import type { LinkLoad } from './admission.js';
import { Book } from './book.js';
import { checkPolicers } from './checker-policers.js';
import { LinkWatch, riskAlarm } from './link-watch.js';
import { QUASI_FLOW, type QuasiCircuitSettings, type QuasiFlow } from './part.js';
import { PolicerCodec } from './policers.js';
import { benesCapacities } from './policies/qc-benes.js';

const flowList = z.array(z.object(QUASI_FLOW));
const savedSchema = z.object({ version: z.literal(1), configured: flowList, flows: flowList });

/** Keeps a board's policers equal to the admitted flows, and watches its links. */
export class QuasiCircuitStage implements Stage {
  readonly worstProgramBytes: number;
  readonly commands: Command[];
  private readonly codec: PolicerCodec;
  private readonly capacities: number[];
  private readonly watch: LinkWatch;
  private book: Book;
  private target: { readonly section: Section; readonly hash: number; readonly loads: LinkLoad[] };
  /** The frame since which the board has had the target. */
  private settledFrame = Infinity;

  constructor(
    private readonly geometry: Geometry,
    innerCells: number,
    private readonly settings: QuasiCircuitSettings,
    limits: LoopLimits,
  ) {
    const { ports, lineCells } = geometry;
    this.codec = new PolicerCodec(geometry, innerCells);
    this.capacities = benesCapacities(ports, lineCells, settings.splitting);
    this.worstProgramBytes = this.codec.worstBytes;
    const needed = Math.max(...this.capacities);
    if (needed > innerCells) {
      const least = Math.max(...benesCapacities(ports, lineCells, 'per-switch'));
      const remedy = least <= innerCells ? '; control.quasiCircuit.splitting: per-switch would fit' : '';
      throw new UnmetError(
        `the innermost links carry ${innerCells} cells a frame and need ${needed}${remedy}`,
      );
    }
    requireRoom('the policers', this.worstProgramBytes, limits);
    this.watch = new LinkWatch(ports, this.capacities);
    this.book = this.bookOf(settings.flows);
    this.target = this.retarget();
    this.commands = this.defineCommands();
  }

  get info(): Stage['info'] {
    const { splitting, overflowRisk = null } = this.settings;
    return { splitting, overflowRisk, delayFrames: this.delayFrames, reservations: this.book.list().length };
  }

  /** Through every stage and the resequencer. */
  private get delayFrames(): number {
    return 2 * this.codec.levels;
  }

  decide({ frame, tables }: StageInput): Decision {
    const { watch, book, geometry } = this;
    const { section, hash, loads } = this.target;
    const counts = requireTable(tables, 'link-counts', this.codec.reportedValues);
    const hasTarget = counts[0] === hash;
    this.settledFrame = hasTarget ? Math.min(this.settledFrame, frame) : Infinity;
    // Frames that entered under earlier policers have to be through first.
    const isLossless =
      frame > this.settledFrame + this.delayFrames &&
      loads.every(({ peakCells }) => peakCells <= geometry.lineCells);
    const boardFaults = watch.take(counts, isLossless);
    const { overflowRisk = Infinity } = this.settings;
    const { link, bound } = watch.riskiest(loads);
    return {
      sections: hasTarget ? [] : [section],
      boardFaults,
      alarms: bound > overflowRisk ? [riskAlarm(book.nameOf(link), overflowRisk)] : [],
      figures: {
        ...watch.totals,
        reservations: book.list().length,
        highestUtilisation: largest(watch.utilisations),
        measuredOverflowRisk: bound,
      },
    };
  }

  check({ sections }: Decision): string[] {
    const policers = this.codec.unpack(sections);
    return policers ? checkPolicers(policers, this.geometry, this.settings.overflowRisk !== undefined) : [];
  }

  view(): unknown {
    return {
      utilisations: Array.from(this.watch.utilisations),
      booked: this.target.loads.map(({ peakCells }) => peakCells / this.geometry.lineCells),
    };
  }

  save(): z.input<typeof savedSchema> {
    return { version: 1, configured: [...this.settings.flows], flows: this.book.list() };
  }

  /** Commanded reservations stand, but for the pairs whose configuration has changed since. */
  restore(saved: unknown): void {
    const termsOf = ({ rate, mean, count }: QuasiFlow): unknown[] => [rate, mean, count];
    const { flows } = flowsAfterEdits(parseProblem(savedSchema, saved), this.settings.flows, termsOf);
    this.book = this.bookOf(flows);
    this.target = this.retarget();
  }

  private defineCommands(): Command[] {
    const { input, output } = QUASI_FLOW;
    return [
      defineCommand({
        name: 'reserve',
        summary: "set a pair's flows, if both ports have room or stay within the risk of overflow",
        arguments: QUASI_FLOW,
        run: (flow) => {
          this.book.reserve(flow);
          this.target = this.retarget();
          return this.described(flow);
        },
      }),
      defineCommand({
        name: 'release',
        summary: "give up a pair's reservation",
        arguments: { input, output },
        run: (pair) => {
          this.book.release(pair.input, pair.output);
          this.target = this.retarget();
          return { reservations: this.book.list().length };
        },
      }),
      defineCommand({
        name: 'reservations',
        summary: 'every reservation, with its delay bound',
        arguments: {},
        changes: false,
        run: () => this.book.list().map((flow) => this.described(flow)),
      }),
    ];
  }

  private described(flow: QuasiFlow): Record<string, unknown> {
    const { ports, frameNanoseconds } = this.geometry;
    const { loads } = this.target;
    return {
      ...flow,
      delayBoundMicroseconds: ((this.delayFrames + 1) * frameNanoseconds) / 1000,
      overflowBound: Math.min(1, loads[flow.input].overflowBound + loads[ports + flow.output].overflowBound),
    };
  }

  private bookOf(flows: readonly QuasiFlow[]): Book {
    const book = new Book(this.geometry.ports, this.geometry.lineCells, this.settings.overflowRisk);
    for (const flow of flows) book.reserve(flow);
    return book;
  }

  private retarget(): QuasiCircuitStage['target'] {
    const { splitting } = this.settings;
    const section = this.codec.pack({
      splitting,
      capacities: this.capacities.slice(1),
      rates: this.book.policerRates(),
    });
    return { section, hash: hashOf(section.payload), loads: this.book.loads() };
  }
}

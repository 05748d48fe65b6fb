// Counts of cells as an engineer reads them: per cent, Gb/s and milliseconds.
import type { Geometry } from './board.js';

export interface Scale extends Pick<Geometry, 'ports' | 'lineCells' | 'frameNanoseconds'> {
  /** Without it, there are no rates in bits. */
  readonly cellBytes?: number | undefined;
}

/** Cells, over some frames. */
export interface TrafficCounts {
  frames: number;
  offered: number;
  delivered: number;
  dropped: number;
  /** The cells queued as each frame began, summed over the frames. */
  queuedSum: number;
}

export type TrafficFigures = Record<'lossPercent' | 'meanDelayFrames' | 'meanDelayMilliseconds', number> &
  Partial<Record<`${'offered' | 'delivered' | 'dropped'}Gbps`, number>>;

/** The same for each line: input p is at p, and output p at ports + p. */
export interface LineCounts {
  readonly frames: number;
  readonly offered: Float64Array;
  readonly carried: Float64Array;
  readonly lost: Float64Array;
  readonly queued: Float64Array;
}

export interface OnePort {
  readonly utilisationPercent: number;
  readonly lossPercent: number;
  readonly backlogCells: number;
  /** The time that the backlog takes at the line rate. */
  readonly backlogMilliseconds: number;
}

export interface PortFigures {
  readonly inputs: OnePort[];
  readonly outputs: OnePort[];
}

export function trafficFigures(
  counts: TrafficCounts,
  { frameNanoseconds, cellBytes }: Scale,
): TrafficFigures {
  const { frames, offered, delivered, dropped, queuedSum } = counts;
  const gbps = (cells: number): number => over(8 * (cellBytes ?? 0) * cells, frames * frameNanoseconds);
  return {
    lossPercent: over(100 * dropped, offered),
    ...(cellBytes !== undefined && {
      offeredGbps: gbps(offered),
      deliveredGbps: gbps(delivered),
      droppedGbps: gbps(dropped),
    }),
    // By Little's law.
    meanDelayFrames: over(queuedSum, offered - dropped),
    meanDelayMilliseconds: over((queuedSum * frameNanoseconds) / 1e6, offered - dropped),
  };
}

export function portFigures(counts: LineCounts, { ports, lineCells, frameNanoseconds }: Scale): PortFigures {
  const { frames, offered, carried, lost, queued } = counts;
  const lines = Array.from(queued, (backlogCells, line) => ({
    utilisationPercent: over(100 * carried[line], frames * lineCells),
    lossPercent: over(100 * lost[line], offered[line]),
    backlogCells,
    backlogMilliseconds: over((backlogCells * frameNanoseconds) / 1e6, lineCells),
  }));
  return { inputs: lines.slice(0, ports), outputs: lines.slice(ports) };
}

/** The ports that a flat list of figures has room for. */
export function worstPorts({ inputs, outputs }: PortFigures): Record<string, number> {
  const most = (name: keyof OnePort): number =>
    Math.max(...[...inputs, ...outputs].map((port) => port[name]));
  return {
    busiestPortPercent: most('utilisationPercent'),
    worstPortLossPercent: most('lossPercent'),
    longestBacklogMilliseconds: most('backlogMilliseconds'),
  };
}

/** To six digits, and 0 when there was nothing to measure. */
function over(amount: number, whole: number): number {
  return whole > 0 ? Number((amount / whole).toPrecision(6)) : 0;
}

import { Chart } from './chart.js';
import { byId, create, grouped, milliseconds, percent, showFacts } from './dom.js';
import type { Board, Info, Stats } from './payloads.js';

/** Rates are taken over this many messages, about a second. */
const RATE_SPAN = 4;

/** Everything on the page that comes from `stats`. */
export class Figures {
  private readonly recent: Stats[] = [];
  private readonly timing = new Chart('timing', [
    { label: 'plan', colour: 'good' },
    { label: 'p99', colour: 'warn' },
    { label: 'push', colour: 'blue' },
    { label: 'frame', colour: 'bad', isLimit: true },
  ]);
  private readonly throughput = new Chart('throughput', [
    { label: 'offered', colour: 'blue' },
    { label: 'delivered', colour: 'good' },
    { label: 'dropped', colour: 'bad' },
  ]);
  private readonly backlog = new Chart('backlog', [{ label: 'mean per input', colour: 'blue' }]);

  show(stats: Stats, info: Info, isGuaranteeOff: boolean): void {
    const last = this.recent.at(-1);
    // Counters start again when the board or the daemon does.
    if (last && (stats.frames < last.frames || stats.uptimeMilliseconds < last.uptimeMilliseconds))
      this.recent.length = 0;
    if (this.recent.push(stats) > RATE_SPAN + 1) this.recent.shift();
    const [before] = this.recent;
    showLink(stats, before, info);
    if (!info.board) return;

    const { ports, lineCells, frameNanoseconds } = info.board;
    const loadOf = (counter: 'cellsOffered' | 'cellsDelivered' | 'cellsDropped'): number =>
      Number(BigInt(stats[counter]) - BigInt(before[counter])) /
      ((stats.frames - before.frames) * ports * lineCells);
    const times = [
      stats.planMicroseconds,
      stats.planP99Microseconds,
      stats.pushP99Microseconds,
      frameNanoseconds / 1000,
    ];
    this.timing.add(times.map((microseconds) => (stats.linkUp ? microseconds / 1000 : NaN)));
    this.throughput.add([
      100 * loadOf('cellsOffered'),
      100 * loadOf('cellsDelivered'),
      100 * loadOf('cellsDropped'),
    ]);
    this.backlog.add([stats.linkUp ? Number(stats.cellsQueued) / (ports * lineCells) : NaN]);
    showTiles(stats, before, loadOf, info, info.board, isGuaranteeOff || !stats.linkUp);
  }
}

function showTiles(
  stats: Stats,
  before: Stats,
  loadOf: (counter: 'cellsOffered' | 'cellsDelivered') => number,
  info: Info,
  board: Board,
  isOff: boolean,
): void {
  const tile = (label: string, value: string, detail: string, isBad = false): HTMLElement =>
    create(
      'div',
      isBad ? 'tile bad' : 'tile',
      create('span', 'faint', label),
      create('strong', '', value),
      create('span', 'faint', detail),
    );
  const { provenPlanner, provenLoadPercent = 0, isPromised = true } = info.families?.circuit ?? {};
  const proven = provenPlanner
    ? `${provenPlanner} proves ${percent(provenLoadPercent / 100, 0)} load`
    : board.circuit
      ? 'best effort'
      : 'checked each frame';
  const frameUs = board.frameNanoseconds / 1000;
  const longestWait =
    stats.longestWaitFrames === undefined ? '' : `; longest wait ${stats.longestWaitFrames}`;
  // Bits need the size of a cell, which only a configuration with a board section gives.
  const rateOf = (counter: 'Offered' | 'Delivered'): string => {
    const gbps = counter === 'Offered' ? stats.offeredGbps : stats.deliveredGbps;
    if (gbps === undefined) return `${percent(loadOf(`cells${counter}`))} load`;
    return `${gbps.toLocaleString('en-US', { maximumSignificantDigits: 4 })} Gb/s`;
  };
  byId('tiles').replaceChildren(
    tile(
      'Loss',
      `${Number(stats.lossPercent.toPrecision(3))}%`,
      `${grouped(stats.cellsDropped)} cells since boot`,
      stats.lossPercent > 0,
    ),
    tile(
      'Mean delay',
      milliseconds(1000 * stats.meanDelayMilliseconds),
      `${stats.meanDelayFrames.toFixed(2)} frames${longestWait}`,
    ),
    tile('Delivered', rateOf('Delivered'), `of ${rateOf('Offered')}; ${grouped(stats.cellsDelivered)} cells`),
    tile(
      'Fallback frames',
      grouped(stats.fallbackFrames),
      `of ${grouped(stats.frames)} since boot`,
      stats.fallbackFrames > before.fallbackFrames,
    ),
    tile(
      'Planning',
      milliseconds(stats.planMicroseconds),
      stats.planner === undefined ? 'each frame' : `by ${stats.planner}`,
      stats.planP99Microseconds > frameUs,
    ),
    tile(
      'Least margin',
      milliseconds(stats.leastMarginMicroseconds),
      'from commit to frame',
      stats.programsLate > before.programsLate,
    ),
    tile('Guarantee', isOff ? 'off' : isPromised ? 'held' : 'none set', proven, isOff),
    tile('Violations', grouped(stats.violations), 'of any check', stats.violations > 0),
  );
}

function showLink(stats: Stats, before: Stats, { link, board }: Info): void {
  const seconds = (stats.uptimeMilliseconds - before.uptimeMilliseconds) / 1000;
  const traffic = (counter: 'bytesSent' | 'bytesReceived'): string => {
    const rate = (stats[counter] - before[counter]) / seconds || 0;
    const use = board?.linkBytesPerSecond ? `, ${percent(rate / board.linkBytesPerSecond, 0)}` : '';
    return `${(rate / 1000).toFixed(1)} kB/s${use}`;
  };
  const facts = {
    'To the board': traffic('bytesSent'),
    'From the board': traffic('bytesReceived'),
    'Round trip': milliseconds(stats.roundTripMicroseconds),
    'Clock drift': `${stats.clockDriftPpm} ppm`,
    Retries: grouped(stats.retries),
    'Late programs': grouped(stats.programsLate),
    'Damaged, at the host': grouped(stats.discardedMessages),
    'Damaged, at the board': grouped(stats.boardDiscardedMessages),
    Sessions: grouped(stats.sessions),
    'Board reboots': grouped(stats.boardReboots),
  };
  byId('link-note').textContent = `${stats.linkUp ? 'up' : 'down'} on ${link}`;
  showFacts('link', facts);
}

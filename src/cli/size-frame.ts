// The half of `heddle size frame` that runs the loop: which frame carries this traffic, at what delay?
import type { Command } from 'commander';
import { tryFrame, type FrameTrial } from '../app/frame-trial.js';
import { nanoseconds, wholeNumber } from '../contract/flags.js';
import type { Terminal } from '../contract/question.js';
import { answerProven } from '../families/circuit/sizing/question.js';
import { drawLinePlots, type Plot } from '../kernels/drawing/line-plot.js';
import { InputError } from '../kernels/errors.js';
import { parseRatio, toNumber } from '../kernels/ratio.js';
import { percentText, rateText, sizeText, timeText } from '../kernels/spelling.js';
import { printable, table } from '../kernels/text.js';
import { print } from './support/output.js';
import { addTrafficOptions } from './support/read-options.js';
import { sweep, writeSweep } from './support/sweep.js';
import { switchOf, trafficOf, type FrameOptions } from './support/trial-setup.js';

/** The shortest frame that the daemon has been measured to keep up with. */
const SHORTEST_LIVE_FRAME_NS = 3e6;

export function addTrafficQuestion(command: Command, terminal: Terminal): void {
  command
    .optionsGroup('To try frames on your traffic:')
    .option('--config <file>', 'take the switch from a configuration, with its queues and its link')
    .option('--frame <times>', 'the frames to try, such as 3ms,10ms (default: seven)', (text) =>
      text.split(',').map(nanoseconds),
    )
    .option('--planes <count>', 'parallel switches (default: 1)', wholeNumber(1));
  addTrafficOptions(command).action(async (options: FrameOptions) => {
    if (isAboutTraffic(options)) await tryFrames(options);
    else await answerProven(terminal, options);
  });
}

function isAboutTraffic(options: FrameOptions): boolean {
  const { traffic, config, load, frame, planes, batchSlots, sweep, speedup, delay, reconfig } = options;
  if ((traffic ?? config ?? load ?? frame ?? planes) !== undefined) {
    if ((batchSlots ?? sweep ?? options.planningBatches) === undefined) return true;
    throw new InputError(
      '--batch-slots, --sweep and --planning-batches are about all traffic, so they take no traffic or frames',
    );
  }
  if (speedup === undefined)
    return (batchSlots ?? sweep ?? delay) === undefined && options.lineRate !== undefined;
  // With no speedup, no planner is proven to carry everything.
  const ratio = parseRatio(speedup);
  return reconfig !== undefined && ratio !== undefined && toNumber(ratio) <= 1;
}

async function tryFrames(options: FrameOptions): Promise<void> {
  const { config, board, frames } = await switchOf(options);
  const traffic = trafficOf(config, board);
  const emulator = {
    ...config.emulator,
    traffic: {
      workload: config.emulator.traffic.workload,
      framesPerMatrix: config.emulator.traffic.framesPerMatrix,
    },
  };
  const points = frames.map(
    (frame) => [{ ...config, emulator, board: { ...board, frame } }, traffic] as const,
  );
  const trials = await sweep(
    new URL('../app/frame-trial.js', import.meta.url).href,
    tryFrame,
    points,
    options,
  );
  const ran = trials.filter((trial) => trial.verdict !== 'refused');
  const best = ran
    .filter(
      (trial) =>
        trial.verdict === 'carries' && trial.meanDelayMilliseconds * 1e6 <= (options.delay ?? Infinity),
    )
    .sort((a, b) => a.meanDelayMilliseconds - b.meanDelayMilliseconds)
    .at(0);
  const plotOf = (yLabel: string, key: 'meanDelayMilliseconds' | 'deliveredGbps'): Plot => ({
    yLabel,
    series: [{ name: yLabel, points: ran.map((trial) => [trial.frameMicroseconds / 1000, trial[key]]) }],
  });
  const question = `${board.ports} ports of ${rateText(board.lineRate)}, the busiest peaking at ${percentText(traffic.load)}`;
  writeSweep(options, trials, () =>
    drawLinePlots(question, 'frame, ms', [
      plotOf('mean delay, ms', 'meanDelayMilliseconds'),
      plotOf('delivered, Gb/s', 'deliveredGbps'),
    ]),
  );
  const source =
    config.emulator.traffic.file === undefined
      ? `, with generated ${config.emulator.traffic.workload} traffic`
      : '';
  print(options, { ports: board.ports, load: traffic.load, frames: trials, best: best ?? null }, () =>
    [`${question}${source}.`, trialsText(trials), adviceText(best, options.delay)].join('\n\n'),
  );
  if (!best) process.exitCode = 1;
}

function trialsText(trials: readonly FrameTrial[]): string {
  const frameOf = ({ frameMicroseconds }: FrameTrial): string => timeText(1000 * frameMicroseconds);
  const rows = trials.map((trial) =>
    trial.verdict === 'refused'
      ? [frameOf(trial), trial.verdict, null, null, null, null, null]
      : [
          frameOf(trial),
          trial.verdict,
          rateText(trial.offeredGbps * 1e9),
          rateText(trial.deliveredGbps * 1e9),
          percentText(trial.lossPercent / 100),
          timeText(trial.meanDelayMilliseconds * 1e6),
          sizeText(trial.peakBacklogBytes),
        ],
  );
  return [
    table(['frame', 'result', 'offered', 'delivered', 'loss', 'mean delay', 'peak backlog'], rows),
    ...trials.flatMap((trial) =>
      trial.verdict === 'refused' ? printable(`${frameOf(trial)} is refused: ${trial.reason}`) : [],
    ),
  ].join('\n');
}

function adviceText(
  best: Extract<FrameTrial, { lossPercent: number }> | undefined,
  delayNs: number | undefined,
): string {
  if (!best) {
    const within = delayNs === undefined ? '' : ` within a mean delay of ${timeText(delayNs)}`;
    return `None of these frames carries this traffic${within}.\nTry others with --frame, a lower --load, more --planes, or a --speedup.`;
  }
  const frameNs = 1000 * best.frameMicroseconds;
  return [
    `A frame of ${timeText(frameNs)} carries this traffic with the least mean delay, ${timeText(best.meanDelayMilliseconds * 1e6)}.`,
    'This is a simulation, not a proof, and its host is never late.',
    ...(frameNs < SHORTEST_LIVE_FRAME_NS
      ? [`A real host should be given a frame of ${timeText(SHORTEST_LIVE_FRAME_NS)} or more.`]
      : []),
  ].join('\n');
}

// The switch, the frames and the traffic that `heddle size frame` tries.
import { withTraffic, type TrafficChoice } from '../../app/emulation.js';
import type { TrialTraffic } from '../../app/frame-trial.js';
import { DEFAULT_LOAD, replayOf } from '../../app/replay.js';
import { loadConfig } from '../../config/load.js';
import type { BoardConfig, Config } from '../../config/schema.js';
import { lineOf, requireQuantity } from '../../contract/flags.js';
import { bitRate, size } from '../../contract/units.js';
import type { SizeOptions } from '../../families/circuit/sizing/question.js';
import { InputError } from '../../kernels/errors.js';
import { busiestPortOf, summariesOf, summaryOf } from '../../traffic/records.js';
import type { TrafficFile } from '../../traffic/traffic-file.js';
import { generateWorkload } from '../../traffic/workloads.js';
import { DEFAULT_CELL_BYTES, loadCircuitConfig } from './fabric-options.js';
import { remark } from './output.js';

export interface FrameOptions extends Omit<SizeOptions, 'ports'>, TrafficChoice {
  readonly ports?: number;
  readonly config?: string;
  readonly frame?: number[];
  readonly planes?: number;
}

const FRAMES_TRIED = 7;
const SHORTEST_FRAME_NS = 1e6;
const LONGEST_FRAME_NS = 60e9;
const MOST_MATRICES = 40;
const GENERATED_MATRICES = 20;

/** Without a configuration, the queues, the banks and the link are too large to matter. */
export async function switchOf(
  options: FrameOptions,
): Promise<{ config: Config; board: BoardConfig; frames: number[] }> {
  const given = options.config === undefined ? undefined : await loadCircuitConfig(options.config);
  const base = given?.config.board;
  const lineRate =
    options.lineRate === undefined
      ? base?.lineRate
      : requireQuantity('--line-rate', options.lineRate, bitRate, 'a rate such as 100Gbps');
  const givenCell =
    options.cell === undefined
      ? base?.cell
      : requireQuantity('--cell', options.cell, size, 'a size such as 64B');
  const reconfig =
    options.reconfigSlots === undefined
      ? (options.reconfig ?? given?.circuit.reconfig)
      : Math.round(
          options.reconfigSlots * lineOf(`${lineRate}bps`, `${givenCell ?? DEFAULT_CELL_BYTES}B`).slotNs,
        );
  if (lineRate === undefined || reconfig === undefined)
    throw new InputError('describe the switch with --line-rate and --reconfig, or with --config');
  if ((base ?? options.traffic ?? options.ports) === undefined)
    throw new InputError('give --traffic, or --ports for generated traffic');
  const frames = options.frame ?? framesFor(reconfig, base?.frame);
  let cell = givenCell ?? DEFAULT_CELL_BYTES;
  while (givenCell === undefined && (lineRate * Math.max(...frames)) / 8e9 / cell > 2 ** 24) cell *= 2;

  const { speedup, planes = given?.circuit.planes, switching = given?.circuit.switching } = options;
  const described = await loadConfig({
    version: 1,
    name: 'trial',
    link: 'tcp://127.0.0.1:1',
    board: {
      ports: options.ports ?? base?.ports ?? 1,
      lineRate: `${lineRate}bps`,
      cell: `${cell}B`,
      frame: `${Math.max(...frames)}ns`,
      speedup: speedup ?? (base && `${base.speedup.numerator}/${base.speedup.denominator}`),
      queue: `${base?.queue ?? cell * 2 ** 30}B`,
      circuit: { reconfig: `${reconfig}ns`, tableDepth: given?.circuit.tableDepth ?? 64, planes, switching },
    },
    emulator: { bankSize: '16MiB', messageSize: '60KiB' },
  });
  const { circuit } = described.board as BoardConfig & { circuit: object };
  const board = { ...base, ...described.board, circuit: { ...given?.circuit, ...circuit } } as BoardConfig;
  const config = withTraffic({ ...(given?.config ?? described), board }, options);
  return { config, board: config.board ?? board, frames };
}

/** 1, 2, 3, 5, 10, 20 ms and so on, from twice the reconfiguration delay, or around the configured frame. */
function framesFor(reconfigNs: number, configuredNs = 0): number[] {
  const steps = [1, 10, 100, 1e3, 1e4].flatMap((decade) =>
    [1, 2, 3, 5].map((step) => step * decade * SHORTEST_FRAME_NS),
  );
  const frames = steps
    .filter((frame) => frame >= Math.max(2 * reconfigNs, configuredNs / 5))
    .slice(0, FRAMES_TRIED);
  const all = [...new Set([...frames, configuredNs])].filter(Boolean).sort((a, b) => a - b);
  return all.length > 0 ? all : [LONGEST_FRAME_NS];
}

export function trafficOf(config: Config, { ports, lineRate }: BoardConfig): TrialTraffic {
  const replay = replayOf(config, lineRate);
  if (replay) {
    replay.notes.forEach(remark);
    return { matrices: busiestMatrices(replay.file), load: replay.load };
  }
  const { seed, traffic } = config.emulator;
  const matrices = Array.from({ length: GENERATED_MATRICES }, (_, index) => {
    const cells = generateWorkload(
      traffic.workload,
      ports,
      1024 * ports,
      (seed * GENERATED_MATRICES + index) >>> 0,
    );
    const busiest = busiestPortOf(summaryOf(ports, cells));
    return cells.map((value) => value / busiest);
  });
  return { matrices, load: traffic.load ?? DEFAULT_LOAD };
}

function busiestMatrices(file: TrafficFile): Float64Array[] {
  let [record, busiest, peak] = [0, 0, 0];
  for (const summary of summariesOf(file)) {
    const traffic = busiestPortOf(summary);
    if (traffic > peak) [busiest, peak] = [record, traffic];
    record++;
  }
  const length = Math.min(file.records, MOST_MATRICES);
  const first = Math.max(0, Math.min(busiest - MOST_MATRICES / 2, file.records - length));
  if (length < file.records)
    remark(
      `of the ${file.records} matrices of ${file.name}, ${first} to ${first + length - 1} are replayed: those around its peak`,
    );
  return Array.from({ length }, (_, index) => file.matrix(first + index).slice());
}

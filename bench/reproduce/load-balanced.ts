import { AREKAPUDI, CHANG_LEE, KESLASSY } from '#dist/contract/sources.js';
import { designBiasedMesh, rateMesh } from '#dist/families/load-balanced/meshes.js';
import { foffBounds } from '#dist/families/load-balanced/policies/foff.js';
import { ufsBounds } from '#dist/families/load-balanced/policies/ufs.js';
import { runSwitch, type SwitchRun, type SwitchRunOptions } from '#dist/families/load-balanced/runs.js';
import { sizeRouter } from '#dist/families/load-balanced/sizing/router.js';
import {
  frameRetryThroughput,
  roughMailboxThroughput,
  unlimitedMailboxThroughput,
} from '#dist/families/load-balanced/sizing/theory.js';
import { heading, range, startTable, verdict } from '../support/report.js';

type Named = Record<string, number | string>;

function checkedRun(scheme: string, parameters: Named, options: SwitchRunOptions): SwitchRun {
  const run = runSwitch(scheme, parameters, options);
  if (run.violation) throw new Error(`${scheme}, slot ${run.violation.slot}: ${run.violation.message}`);
  return run;
}

/** At full load, over the last `share` of the run. These are too long for the checker. */
function overload(
  scheme: string,
  parameters: Named,
  slots: number,
  share: number,
  pattern = 'saturated',
): SwitchRun {
  return runSwitch(scheme, parameters, {
    pattern,
    load: 1,
    slots,
    warmUpSlots: slots * (1 - share),
    check: false,
  });
}

const within = (found: number, wanted: number, tolerance: number): string =>
  verdict(Math.abs(found - wanted) <= tolerance);

function routerSizes(): void {
  heading(`${KESLASSY}; ${AREKAPUDI}`);
  const row = startTable('quantity', 'published', 'measured', 'note');
  const { capacityTbps, flatMesh, mems, crossbar, electronic, card, cores } = sizeRouter({
    groups: 40,
    cardsPerGroup: 16,
  });
  row('capacity, Tb/s', 100, capacityTbps, '');
  row('flat mesh', '409,600 links of 0.5 Gb/s', `${flatMesh.links} of ${flatMesh.linkGbps}`, '');
  row(
    'MEMS switches',
    55,
    mems.switches,
    `${mems.whenFull} when full; no population needs more than ${mems.worst?.switches ?? NaN}`,
  );
  row('crossbar slices', '32 of 16×55', `${crossbar.slices} of ${crossbar.inputs}×${crossbar.outputs}`, '');
  row(
    'electronic alternative',
    'over 20,000 channels, 8 kW',
    `${electronic.channels}, ${electronic.kilowatts}`,
    '',
  );
  row('packet time, ns; rack, kW', '2; 3.2', `${card.packetNanoseconds}; ${card.rackKilowatts}`, '');
  row('G-G core, bits', '24K', cores.groupBits, '');
  row(
    'decomposition core, bits',
    '230K',
    cores.publishedDecompositionBits,
    `${cores.decompositionBits} with all PN edges in place of P²`,
  );
}

async function meshes(): Promise<void> {
  heading('Guaranteed throughput of a fixed interconnect, by linear programme over every permutation');
  const row = startTable('mesh', 'N', 'published', 'measured', 'verdict');
  for (const ports of [2, 3, 4, 5]) {
    const { selfLink, otherLink } = designBiasedMesh({ ports });
    const kinds: [string, number, (from: number, to: number) => number][] = [
      ['uniform', 1 / 2, () => 1 / ports],
      ['ring', 1 / ports, (from, to) => Number(to === (from + 1) % ports)],
      ['biased', ports / (2 * ports - 1), (from, to) => (from === to ? selfLink : otherLink)],
    ];
    for (const [name, published, link] of kinds) {
      const capacity = range(ports).map((from) => range(ports).map((to) => link(from, to)));
      const found = (await rateMesh({ capacity })).guaranteedThroughput;
      row(name, ports, published.toFixed(6), found.toFixed(6), within(found, published, 1e-6));
    }
  }
}

function orderingBounds(): void {
  heading('FOFF and UFS in the frame model: the worst of six patterns at load 0.99, under the checker');
  const row = startTable('N', 'quantity', 'bound', 'measured', 'verdict');
  for (const ports of [2, 4, 8, 16]) {
    const runsOf = (scheme: string): SwitchRun[] =>
      ['random', 'hot-spot', 'diagonal', 'bursty', 'pareto', 'in-step'].map((pattern) =>
        checkedRun(
          scheme,
          { ports, backlogCells: 2 ** 14 },
          { pattern, load: 0.99, slots: 6000, drain: true },
        ),
      );
    const [foff, ufs] = [runsOf('foff'), runsOf('ufs')];
    // A switch that moves nothing stays within every bound.
    const areAlive = [...foff, ...ufs].every((run) => run.throughput > 0);
    const line = (name: string, bound: number, values: number[]): void => {
      const worst = Math.max(...values);
      row(
        ports,
        name,
        bound,
        Math.round(worst),
        verdict(areAlive && worst <= bound && (worst > 0 || bound === 0)),
      );
    };
    const peaks = (runs: SwitchRun[], gauge: string): number[] => runs.map((run) => run.peaks[gauge]);
    const bounds = foffBounds(ports);
    line('FOFF: cells at an input', bounds.inputCells, peaks(foff, 'inputCells'));
    line('FOFF: spread of the central queues', bounds.spreadCells, peaks(foff, 'spreadCells'));
    line('FOFF: cells in a resequencer', bounds.outputCells, peaks(foff, 'outputCells'));
    line(
      'FOFF: mean delay over output queueing',
      bounds.extraMeanDelaySlots,
      foff.map((run) => (run.meanDelaySlots ?? NaN) - (run.referenceMeanDelaySlots ?? NaN)),
    );
    line(
      'FOFF: cells stranded',
      0,
      foff.map((run) => run.strandedCells),
    );
    line('UFS: cells at an input, before service', ports ** 2, peaks(ufs, 'inputCells'));
    line(
      'UFS: departures behind output queueing',
      ufsBounds(ports).trailingCells,
      peaks(ufs, 'trailingCells'),
    );
  }
}

function basicSwitch(): void {
  heading(`The basic switch. ${KESLASSY}; ${CHANG_LEE}`);
  const row = startTable('quantity', 'published', 'measured', 'note');
  const periodic = (sign: number): string => {
    const arrivals = range(8).map((slot) =>
      range(8).map((input) => (input === (8 + sign * slot) % 8 ? 0 : null)),
    );
    return (8 * checkedRun('lb-basic', { ports: 8 }, { arrivals, repeat: true }).throughput).toFixed(3);
  };
  row(
    'periodic traffic, N = 8',
    '1/8',
    periodic(-1),
    `with the inputs in falling order; rising, as printed, gives ${periodic(1)}`,
  );
  for (const [pattern, reference] of [
    ['random', 1.875],
    ['bursty', 30],
  ] as const) {
    const run = runSwitch(
      'lb-basic',
      { ports: 16, queueCells: 1024 },
      { pattern, load: 0.8, slots: 400_000, check: false },
    );
    const [ours, theirs] = [run.meanDelaySlots ?? NaN, run.referenceMeanDelaySlots ?? NaN];
    row(
      `Table 3.1, N = 16, load 0.8, ${pattern}: mean delay`,
      37.5,
      ours.toFixed(2),
      within(ours, 37.5, 0.05 * 37.5),
    );
    row(
      'the same, output-buffered',
      reference,
      theirs.toFixed(3),
      within(theirs, reference, 0.05 * reference),
    );
  }
}

/** Input 0 always meets a bin first. At F = 10 it gets all that it offers, and the last input 0.36. */
const isUnfairAsStated = (byInput: number[]): boolean =>
  Math.abs(byInput[0] - 1) < 0.03 && Math.abs(byInput[127] - 0.36) <= 0.03;

function frameRetry(): void {
  heading('Table 3.2: the saturated throughput of lb-frame-retry at N = 128');
  const row = startTable(
    'F',
    'published',
    'simulated',
    'lower bound',
    'approximation',
    'exact, large N',
    'first and last input',
    'verdict',
  );
  for (const [frameSlots, published] of [
    [1, 0.59],
    [3, 0.74],
    [5, 0.79],
    [10, 0.85],
    [30, 0.91],
    [90, 0.95],
  ]) {
    const frames = frameSlots <= 10 ? 6000 : 1600;
    const { throughput, throughputByInput } = overload(
      'lb-frame-retry',
      { ports: 128, frameSlots },
      frames * frameSlots,
      1 / 2,
    );
    const theory = Object.values(frameRetryThroughput(frameSlots)).map((value) => value.toFixed(6));
    const ends = [0, 127].map((input) => throughputByInput[input].toFixed(2)).join(', ');
    row(
      frameSlots,
      published,
      throughput.toFixed(3),
      ...theory,
      ends,
      verdict(
        Math.abs(throughput - published) <= 0.01 &&
          (frameSlots !== 10 || isUnfairAsStated(throughputByInput)),
      ),
    );
  }
}

function mailbox(): void {
  heading('The mailbox switch, saturated, at N = 100');
  const row = startTable('case', 'published', 'measured', 'verdict or note');
  const carried = (forwardTries: number, backwardTries = 0): number =>
    overload('mailbox', { ports: 100, binCells: 600, forwardTries, backwardTries }, 60_000, 1 / 2).throughput;
  const byTries = range(5).map((tries) => carried(tries));
  const [far, backward] = [carried(50), carried(7, 15)];
  const best = byTries.indexOf(Math.max(...byTries));
  row('δ = 0', 0.58, byTries[0].toFixed(3), within(byTries[0], 0.58, 0.012));
  row('δ = 1', 0.74, byTries[1].toFixed(3), within(byTries[1], 0.74, 0.012));
  row(
    'the best δ',
    '3, over 0.75',
    `${best}, ${byTries[best].toFixed(3)}`,
    verdict(best === 3 && byTries[3] > 0.75 && byTries[3] < backward),
  );
  row('δ = 50', 0.68, far.toFixed(3), within(far, 0.68, 0.012));
  row('δ = 7, δb = 15', 'over 0.95', backward.toFixed(3), verdict(backward > 0.95 && backward <= 1));
  const { stable, overloaded } = unlimitedMailboxThroughput();
  row(
    'theory, no limit on δ',
    '0.6748, 0.6786',
    `${stable.toFixed(4)}, ${overloaded.toFixed(4)}`,
    'stable, and in overload',
  );
  row(
    'rough model, δ = 4 and large',
    '0.755, 0.618',
    [4, 200].map((tries) => roughMailboxThroughput(tries).toFixed(3)).join(', '),
    'unlike the simulation',
  );
}

function finiteBuffers(): void {
  heading('Finite central buffers at N = 100, F = 15 and load 1');
  const row = startTable(
    'input queues',
    'pointer',
    'traffic',
    'slots',
    'published',
    'measured',
    'within',
    'verdict',
  );
  // A collapse builds up slowly, so most rows are of a run's last quarter. Rare long bursts decide what one FIFO
  // carries of Pareto traffic, so that row takes all of the book's 200,000 slots.
  const cases: [number, string, string, number, number, number, number][] = [
    [1, 'coin', 'saturated', 60_000, 1 / 4, 0.96, 0.012],
    [1, 'coin', 'pareto', 200_000, 1, 0.7, 0.04],
    // The book gives 0.1 for the collapse under Pareto traffic, and no figure for Bernoulli, which is held to the same.
    [10, 'round-robin', 'saturated', 60_000, 1 / 4, 0.1, 0.03],
    [10, 'round-robin', 'pareto', 60_000, 1 / 4, 0.1, 0.03],
    [10, 'coin', 'saturated', 60_000, 1 / 4, 0.96, 0.012],
    [10, 'coin', 'pareto', 60_000, 1 / 4, 0.93, 0.03],
    [10, 'random', 'saturated', 60_000, 1 / 4, 0.96, 0.012],
    [10, 'random', 'pareto', 60_000, 1 / 4, 0.93, 0.03],
    [100, 'round-robin', 'saturated', 200_000, 1 / 4, 0.6, 0.06],
    [100, 'coin', 'pareto', 60_000, 1 / 4, 0.96, 0.03],
  ];
  for (const [inputQueues, pointer, pattern, slots, share, published, tolerance] of cases) {
    // The book's inputs have no limit. These hold 39,000 cells, which is enough for them to stay backlogged.
    const parameters = { ports: 100, binCells: 15, inputQueues, pointer, queueCells: 39_000 / inputQueues };
    const { throughput } = overload('lb-finite-central', parameters, slots, share, pattern);
    const traffic = pattern === 'pareto' ? 'Pareto' : 'Bernoulli';
    const measured = `the last ${share * slots} of ${slots}`;
    row(
      inputQueues,
      pointer,
      traffic,
      measured,
      published,
      throughput.toFixed(3),
      tolerance,
      within(throughput, published, tolerance),
    );
  }
}

export const LOAD_BALANCED_FIGURES = [
  routerSizes,
  meshes,
  orderingBounds,
  basicSwitch,
  frameRetry,
  mailbox,
  finiteBuffers,
];

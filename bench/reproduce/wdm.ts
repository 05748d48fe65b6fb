import { LIU, TIEN_KE, ZHANG_YANG } from '#dist/contract/sources.js';
import { routeChip, runWdm, sizeWdm, type WdmRun, type WdmRunOptions } from '#dist/index.js';
import { Random } from '#dist/kernels/random.js';
import { heading, percent, range, startTable, verdict } from '../support/report.js';
import { between, differs, unjudged, type Judge } from './verdicts.js';

type Given = Record<string, number | string>;

/** A switch that delivers nothing may lose nothing too, so no figure is taken from one. */
function run(id: string, parameters: Given, options: WdmRunOptions): WdmRun {
  const result = runWdm(id, parameters, { check: false, ...options });
  if (!(result.delivered > result.offered / 2))
    throw new Error(`${id} delivered ${result.delivered} of ${result.offered} packets`);
  return result;
}

/** A figure with no judge is only shown. */
function comparing(
  title: string,
): (name: string, published: string, measured: number, judge?: Judge) => void {
  heading(title);
  const row = startTable('case', 'published', 'measured', 'accepted', 'verdict');
  return (name, published, measured, judge = unjudged) => {
    const judgement = judge([measured], published);
    row(name, published, measured.toPrecision(3), judgement.accepted, judgement.verdict);
  };
}

function oracles(): void {
  heading('WDM schedulers against general matchers: 500 seeded switches of 20 slots each');
  const row = startTable('scheduler', 'decisions', 'switches with a wrong one', 'none');
  for (const id of [
    'augment-to-full',
    'first-available',
    'segment-expanding',
    'wdm-concentrator',
    'mpwfpp',
  ]) {
    const wrong = range(500, 1).filter((seed) => {
      const random = new Random(seed);
      const shape = {
        fibres: 2 + random.below(4),
        wavelengths: 2 + random.below(7),
        distance: random.below(3),
      };
      const lines = 1 + random.below(4);
      const memory: Given =
        id === 'augment-to-full' || id === 'mpwfpp' ? { delaySlots: lines } : { delayLines: lines };
      const traffic = {
        seed,
        slots: 20,
        load: 0.95,
        burstSlots: 1 + random.below(5),
        ...(id === 'mpwfpp' && { density: 0.3 }),
      };
      const { violation, delivered } = runWdm(
        id,
        { ...shape, ...(id !== 'first-available' && memory) },
        traffic,
      );
      return Boolean(violation) || delivered === 0;
    });
    row(id, 10_000, wrong.length, verdict(wrong.length === 0));
  }
}

function delayLines(): void {
  const compare = comparing(`${LIU}, and ${ZHANG_YANG}: delay lines`);
  // These runs are long enough to lose some packets, so a loss of none means that losses are not being counted.
  for (const [fibres, wavelengths, slots] of [
    [16, 16, 20_000],
    [8, 4, 1e6],
  ])
    compare(
      `loss, ${fibres} fibres of ${wavelengths}`,
      'under 1e-4',
      run('augment-to-full', { fibres, wavelengths }, { slots }).loss,
      between([1e-7, 1e-4]),
    );
  const [shape, bursts] = [
    { fibres: 8, wavelengths: 8, distance: 2 },
    { burstSlots: 5, slots: 1e5 },
  ];
  const dedicated = run('augment-to-full', { ...shape, delaySlots: 2 }, bursts);
  compare('16 dedicated lines, loss', '0.020', dedicated.loss, between([0.017, 0.023]));
  compare('16 dedicated lines, delay', '0.4622', dedicated.meanDelaySlots, between([0.4422, 0.4822]));
  const shared = run('segment-expanding', { ...shape, delayLines: 16 }, bursts);
  compare('16 shared lines, loss', '0.00072', shared.loss, between([0.00015, 0.0015]));
  compare('16 shared lines, delay', '1.06', shared.meanDelaySlots, between([0.96, 1.16]));
  const inputs = run('mpwfpp', { fibres: 8, wavelengths: 8, delaySlots: 10 }, { density: 0.1, slots: 5000 });
  compare('mpwfpp, density 0.1, 10 slots, loss', 'under 1e-3', inputs.loss, differs([0.022], 0.2));
  for (const lines of [2, 8]) {
    const [{ saving }] = sizeWdm({ question: 'crosspoints', fibres: 16, wavelengths: 16, delayLines: lines });
    compare(
      `crosspoints saved with ${lines} lines`,
      'about 0.1 or more',
      Number(saving),
      lines < 8 ? differs([0.024], 0.05) : between([0.1, 0.2]),
    );
  }
}

/** Throughput falls past the knee, so each load starts from an empty switch. */
function saturation(id: string, parameters: Given): number {
  const carries = (load: number): boolean => {
    const { delivered, offered } = run(id, { ports: 16, ...parameters }, { load, slots: 20_000 });
    return delivered >= 0.99 * offered;
  };
  return ((range(11, 89).find((load) => !carries(load / 100)) ?? 100) - 1) / 100;
}

function cutThrough(): void {
  const compare = comparing(`${LIU}: OpCut`);
  const [two, four] = [2, 4].map((depth) => saturation('opcut-pipelined', { depth }));
  compare('saturation, depth 2', '0.93', two, between([0.91, 0.95]));
  compare('saturation, depth 4', '0.95', four, between([0.93, 0.97]));
  compare('its lead over no pipeline', '0.05', four - saturation('opcut-basic', {}), differs([-0.02], 0.6));
  // An output passes one packet a slot, so the share of slots in which any arrives for it limits cut-through from above.
  const hot = { burstSlots: 10, hotspot: 0.5 };
  compare(
    'cut-through, 64 ports at 0.9',
    'over 0.6',
    run('opcut-pipelined', { ports: 64 }, { load: 0.9, slots: 5000 }).cutThrough,
    between([0.6, 0.67]),
  );
  compare(
    'the same, 16 ports, bursty hotspot',
    'over 0.3',
    run('opcut-basic', { ports: 16, stampBits: 12 }, { ...hot, load: 0.9, slots: 30_000 }).cutThrough,
    between([0.3, 0.74]),
  );
  const ramp = { load: [0.5, 0.9, 0.9, 0.5, 0.5, 0.5], slots: 30_000 };
  for (const [id, depth] of [
    ['opcut-basic', {}],
    ['opcut-pipelined', { depth: 3 }],
    ['opcut-adaptive', {}],
  ] as const)
    compare(
      `${id}, one round, delay over a ramp of load`,
      '',
      run(id, { ports: 16, rounds: 1, ...depth }, ramp).meanDelaySlots,
    );
  const wide = (load: number): number =>
    run('wdm-opcut-loh', { fibres: 64, wavelengths: 8 }, { load, slots: 1500 }).cutThrough;
  compare('64 fibres of 8, cut-through at 0.2', '0.9', wide(0.2), between([0.88, 0.92]));
  compare('the same at 1', 'over 0.6', wide(1), differs([0.517], 0.05));
  const { saving } = routeChip({ topology: { kind: 'gaussian', a: 3, b: 4 }, source: '3,3', sigma: 0.1 });
  console.log(
    `\nLeast-energy routes save ${percent(saving, 1)} on the Gaussian network 3+4i at a sigma of 0.1.`,
  );
}

function classes(): void {
  const compare = comparing(`${TIEN_KE}: classes, at a size and load that the paper does not state`);
  const plane = (weights: Given): WdmRun =>
    run('wopis-rhnn', { fibres: 4, wavelengths: 8, sweeps: 20, ...weights }, { load: 0.9, slots: 2000 });
  const ranked = plane({});
  compare('top class carried', '0.998', 1 - ranked.lossByClass[1], between([0.99, 1]));
  compare('most sweeps', 'at most 10', ranked.mostSweeps, between([1, 10]));
  compare(
    'plain Hopfield carried',
    '0.829',
    1 - plane({ priorityWeight: 0, delayWeight: 0, ownDelayWeight: 0 }).loss,
  );
}

export const WDM_FIGURES: (() => Promise<void> | void)[] = [oracles, delayLines, cutThrough, classes];

import { z } from 'zod';
import { integer, parseProblem } from '../../contract/problem.js';
import { NETWORK } from './chip/network.js';
import { SIGMA } from './chip/part.js';
import { routeChip } from './chip/routing.js';
import { conversionOf, MOST_WAVELENGTHS } from './conversion.js';
import { Concentrator } from './logic/concentrator.js';
import { TRAFFIC } from './patterns.js';
import { delayStages } from './policies/opcut-adaptive.js';
import { runWdm, type WdmRun } from './runs.js';

const count = integer(1, MOST_WAVELENGTHS);
const SHAPE = { fibres: count, wavelengths: count };
const STUDY = {
  ...TRAFFIC.shape,
  slots: integer(100, 2 ** 22).default(10_000),
  seed: z.int().default(1),
};
const distance = integer(0, MOST_WAVELENGTHS).default(1);
const loss = z.number().min(0).max(1);

const QUESTION = z.discriminatedUnion('question', [
  z.strictObject({ question: z.literal('lines'), ...SHAPE, ...STUDY, distance, loss }),
  z.strictObject({
    question: z.literal('distance'),
    ...SHAPE,
    ...STUDY,
    delaySlots: integer(0, 255).default(4),
    loss,
  }),
  z.strictObject({ question: z.literal('crosspoints'), ...SHAPE, distance, delayLines: count }),
  z.strictObject({ question: z.literal('depth'), ports: count, rounds: count.default(2), ...STUDY }),
  z.strictObject({
    question: z.literal('classes'),
    ...SHAPE,
    ...STUDY,
    slots: STUDY.slots.default(1000),
    classes: count.default(2),
    loss,
  }),
  z.strictObject({
    question: z.literal('clock'),
    bitsPerSecond: z.number().min(1).max(1e15),
    packetBytes: z.int().min(1),
    sweeps: integer(1, 1024),
  }),
  z.strictObject({
    question: z.literal('energy'),
    ...NETWORK,
    source: z.string(),
    sigmas: z.array(SIGMA).min(1).max(32).default([0.1, 0.2, 0.5, 1, 10]),
  }),
]);
export type WdmQuestion = z.input<typeof QUESTION>;
export type WdmAnswer = Record<string, number | string | boolean | null>[];

/** The least size up to `most` that meets a target, by doubling and then halving. */
function leastSize(
  least: number,
  most: number,
  run: (size: number) => WdmRun,
  meets: (run: WdmRun) => boolean,
): WdmAnswer[number] {
  let [failing, size, result] = [least - 1, least, run(least)];
  while (!meets(result)) {
    if (size === most)
      return {
        least: null,
        loss: result.loss,
        meanDelaySlots: result.meanDelaySlots,
        packets: result.offered,
      };
    [failing, size] = [size, Math.min(most, 2 * size + 1)];
    result = run(size);
  }
  while (size - failing > 1) {
    const middle = (size + failing) >> 1;
    const tried = run(middle);
    if (meets(tried)) [size, result] = [middle, tried];
    else failing = middle;
  }
  return { least: size, loss: result.loss, meanDelaySlots: result.meanDelaySlots, packets: result.offered };
}

function studied(
  asked: Exclude<z.output<typeof QUESTION>, { question: 'crosspoints' | 'clock' | 'energy' }>,
): WdmAnswer {
  const { load, burstSlots, paretoShape, hotspot, sharesHotspot, crowdedWavelengths, slots, seed } = asked;
  const run = (id: string, parameters: Record<string, number>): WdmRun =>
    runWdm(id, parameters, {
      load,
      burstSlots,
      paretoShape,
      hotspot,
      sharesHotspot,
      crowdedWavelengths,
      slots,
      seed,
      check: false,
    });
  if (asked.question === 'depth') {
    const { ports, rounds } = asked;
    return [0, 1, 2, 3, 4].map((depth) => {
      const result =
        depth === 0
          ? run('opcut-basic', { ports, rounds })
          : run('opcut-pipelined', { ports, rounds, depth });
      const { throughput, cutThrough, meanDelaySlots, delivered, offered } = result;
      const stagesOn = delayStages(4, depth)
        .flatMap((stage) => (stage.isOn ? stage.slots : []))
        .join('+');
      return {
        depth,
        stagesOn,
        carriesLoad: delivered >= 0.99 * offered,
        throughput,
        cutThrough,
        meanDelaySlots,
      };
    });
  }
  const { fibres, wavelengths } = asked;
  const search = (
    design: string,
    parameter: string,
    range: [number, number],
    fixed: Record<string, number>,
    lossOf = (result: WdmRun) => result.loss,
  ): WdmAnswer[number] => ({
    design,
    parameter,
    ...leastSize(
      ...range,
      (size) => run(design, { fibres, wavelengths, ...fixed, [parameter]: size }),
      (result) => lossOf(result) <= asked.loss,
    ),
  });
  if (asked.question === 'distance')
    return [search('augment-to-full', 'distance', [0, wavelengths - 1], { delaySlots: asked.delaySlots })];
  if (asked.question === 'classes') {
    const { classes } = asked;
    return Array.from({ length: classes }, (_, priority) => ({
      fromClass: priority,
      ...search('wopis-rhnn', 'delayLines', [1, fibres], { classes }, (result) =>
        Math.max(...result.lossByClass.slice(priority)),
      ),
    }));
  }
  const fixed = { distance: asked.distance };
  const withLines = (row: WdmAnswer[number], linesForEach: number): WdmAnswer[number] => ({
    ...row,
    delayLines: row.least === null ? null : Number(row.least) * linesForEach,
  });
  return [
    withLines(search('augment-to-full', 'delaySlots', [0, 255], fixed), fibres),
    withLines(search('segment-expanding', 'delayLines', [0, 256], fixed), 1),
    { ...search('mpwfpp', 'delaySlots', [0, 255], fixed), delayLines: fibres * wavelengths },
  ];
}

/** Answers a design question with the rows of a table. Those about loss and depth are answered by simulation. */
export function sizeWdm(question: WdmQuestion): WdmAnswer {
  const asked = parseProblem(QUESTION, question);
  if (asked.question === 'crosspoints') {
    const { fullCrosspoints, crosspoints } = new Concentrator(
      conversionOf(asked.wavelengths, asked.distance),
      asked.fibres,
      asked.delayLines,
    );
    return [{ fullCrosspoints, crosspoints, saving: 1 - crosspoints / fullCrosspoints }];
  }
  if (asked.question === 'clock') {
    const { bitsPerSecond, packetBytes, sweeps } = asked;
    return [
      {
        slotSeconds: (8 * packetBytes) / bitsPerSecond,
        clockHz: (sweeps * bitsPerSecond) / (8 * packetBytes),
      },
    ];
  }
  if (asked.question !== 'energy') return studied(asked);
  const { topology, router, failedLinks, source } = asked;
  return asked.sigmas.map((sigma) => {
    const { hops, rings, energy, saving } = routeChip({ topology, router, failedLinks, source, sigma });
    return { sigma, hops, rings, energy, saving };
  });
}

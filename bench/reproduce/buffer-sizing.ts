import { GARCIA, MUTTER } from '#dist/contract/sources.js';
import { cfdsSizes, ecqfLookaheadSlots } from '#dist/families/buffer/bounds.js';
import { dimensionSphsd } from '#dist/families/buffer/policies/sphsd-dimensioning.js';
import { sphsdPrototype } from '#dist/families/buffer/policies/sphsd-prototype.js';
import { runDesign } from '#dist/families/buffer/runs.js';
import { sizeBuffer, type BufferQuestion, type SizedBuffer } from '#dist/families/buffer/sizing/buffer.js';
import {
  busClock,
  busLineRateGbps,
  DDR3_REFRESH_SHARE,
  dramsForBlock,
  fullBlockCells,
  memoryNeeds,
  powerOfTwoFrom,
  transferNs,
  unbankedBusUse,
} from '#dist/families/buffer/sizing/rates.js';
import { differs, paper, withinShare, type Row } from './verdicts.js';

function sized(name: string, question: BufferQuestion): SizedBuffer {
  const row = sizeBuffer(question).designs.find((each) => each.name === name);
  if (!row) throw new Error(`the sizer has no row ${name}`);
  return row;
}

export function reproduceBufferSizing(): void {
  paper(`${GARCIA}: sizes`, radsSizes, cfdsTable);
  paper(`${MUTTER}: sizes`, requirements, cfdsComparison, dimensioning, prototype);
}

function radsSizes(row: Row): void {
  for (const [lineRateGbps, queues, published, stated] of [
    [40, 128, '8 / 64', [8, 56]],
    [160, 512, '32 / 1,024', [32, 992]],
  ] as const) {
    const { parameters, headBytes } = sized('rads', { lineRateGbps, queues, accessNs: 48 });
    row(
      `rads at ${lineRateGbps} Gb/s: block cells / head KiB`,
      published,
      [Number(parameters.blockCells), headBytes / 1024],
      { judge: differs(stated), note: 'the paper prints QB cells for Q(B − 1)' },
    );
  }
}

function cfdsTable(row: Row): void {
  const lines = [
    { rateGbps: 40, queues: 128, blocks: [4, 2, 1], lengths: '2 / 16 / 64', times: '51.2 / 25.6 / 12.8' },
    {
      rateGbps: 160,
      queues: 512,
      blocks: [16, 8, 4, 1],
      lengths: '8 / 64 / 256 / 4,096',
      times: '51.2 / 25.6 / 12.8 / 3.2',
    },
  ];
  for (const { rateGbps, queues, blocks, lengths, times } of lines) {
    const exact = blocks.map(
      (cells) => cfdsSizes(queues, fullBlockCells(rateGbps, 48, 64), cells, 256).registerLength,
    );
    const title = `Table 2 at ${rateGbps} Gb/s, b = ${blocks.join(' / ')}`;
    row(`${title}: register`, lengths, exact.map(powerOfTwoFrom), {
      note: `rounded up from ${exact.join(' / ')}`,
    });
    row(
      `${title}: ns to schedule`,
      times,
      blocks.map((cells) => transferNs(64 * cells, rateGbps)),
    );
  }
  const { publishedLatencySlots, latencySlots } = cfdsSizes(512, 32, 4, 256);
  const delayUs = (slots: number): number =>
    transferNs(64 * (ecqfLookaheadSlots(512, 4) + slots), 160) / 1000;
  row('cfds delay at 160 Gb/s, b = 4, µs', '10', [delayUs(publishedLatencySlots)], {
    note: `${delayUs(latencySlots).toFixed(2)} with the shorter register in use`,
  });
}

function requirements(row: Row): void {
  const { bandwidthGbps, capacityBytes, accessNs } = memoryNeeds(100, 200, 64);
  row('a 100 Gb/s line needs: Gb/s / GB / ns', '200 / 2.5 / 2.56', [
    bandwidthGbps,
    capacityBytes / 1e9,
    accessNs,
  ]);
  row('bus use without banks, %', '10', [100 * unbankedBusUse(53.1, 5, 1)], {
    judge: differs([9.42]),
    note: 'the paper rounds 5 / 53.1 up',
  });
  row('refresh, %', '3.84', [100 * DDR3_REFRESH_SHARE]);
  row(
    'largest useful k, for 64 / 4 bytes',
    '21 / 332',
    [64, 4].map((bytes) => dramsForBlock(100, 53.1, bytes)),
  );
}

function cfdsComparison(row: Row): void {
  const [queues, fullCells] = [2 ** 16, 512];
  const best = [8, 16, 32].map((banks) => {
    const blockCells = Number(
      sized('cfds', { lineRateGbps: 2560, accessNs: 48, queues, banks }).parameters.blockCells,
    );
    const { headCells, publishedLatencySlots } = cfdsSizes(queues, fullCells, blockCells, banks);
    return [headCells, ecqfLookaheadSlots(queues, blockCells) + publishedLatencySlots].map(
      (cells) => cells / queues / fullCells,
    );
  });
  const figure = {
    judge: withinShare(0.03),
    note: 'the published ratios are for large Q; these are at Q = 65,536 and B = 512',
  };
  row(
    'best cfds head over QB, 8 / 16 / 32 banks',
    '0.75 / 0.62 / 0.43',
    best.map(([head]) => head),
    figure,
  );
  row(
    'its latency over QB/R',
    '1 / 0.74 / 0.61',
    best.map(([, latency]) => latency),
    figure,
  );
}

function dimensioning(row: Row): void {
  const line = { lineRateGbps: 100, queues: 1000 };
  const plans = [
    { accesses: 6, bursts: 1, accessNs: 53.1 },
    { accesses: 4, bursts: 1, accessNs: 53.1 },
    { accesses: 4, bursts: 2, accessNs: 55.6 },
  ];
  row(
    'bus use of the three plans, %',
    '56.5 / 37.7 / 72',
    plans.map((plan) => 100 * dimensionSphsd({ ...line, plan }).busUse),
  );
  const [byBlock, byDrams] = [dimensionSphsd({ ...line, blockBytes: 64 }), dimensionSphsd(line)];
  row('pins for capacity / bandwidth', '80 / 174', [byDrams.capacityPins, byDrams.bandwidthPins]);
  for (const [choice, found, layout, sizes] of [
    ['b', byBlock, '22 / 64 / 6 / 32', '10.3 / 719 / 1,438'],
    ['k', byDrams, '16 / 88 / 4 / 44', '1.1 / 730 / 1,461'],
  ] as const) {
    row(`choose ${choice}: k / b / groups / pins`, layout, [
      found.drams,
      found.blockBytes,
      found.groups,
      found.groupPins,
    ]);
    row(`choose ${choice}: % over / tail KiB / head KiB`, sizes, [
      100 * found.overdimensioning,
      found.tailBytes / 1024,
      found.headBytes / 1024,
    ]);
  }
}

function prototype(row: Row): void {
  const { floorMHz, floorWordBytes, publishedMHz } = busClock(100, 64);
  row('100G Ethernet: least MHz / its bus bytes / MHz at 64 bytes', '148.8 / 147 / 294.1', [
    floorMHz,
    floorWordBytes,
    publishedMHz,
  ]);
  const words = [16, 32, 64, 128];
  const clocks = words.map((wordBytes) => busClock(busLineRateGbps(wordBytes, 4, 50), wordBytes));
  const tailKibit = words.map((wordBytes) => {
    const { peaks } = runDesign(
      sphsdPrototype,
      { queues: 64, drams: 4, wordBytes },
      { pattern: 'round-robin' },
    );
    return (peaks.tailBlocks * wordBytes) / 128;
  });
  row(
    'Table 4.5, 128 / 256 / 512 / 1,024 bits: Gb/s',
    '5.1 / 10.2 / 20.5 / 41.0',
    words.map((wordBytes) => busLineRateGbps(wordBytes, 4, 50)),
  );
  row(
    'Table 4.5: MHz',
    '34.6 / 48.3 / 60.2 / 68.7',
    clocks.map((clock) => clock.publishedMHz),
    {
      note: `the worst packet length needs ${clocks.map((clock) => clock.requiredMHz.toFixed(1)).join(' / ')}`,
    },
  );
  row('Table 4.5: tail memory, Kibit', '12 / 24 / 48 / 96', tailKibit, {
    note: 'the peak under round-robin; the default is larger, to allow for short-cuts',
  });
}

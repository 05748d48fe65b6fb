import { CHANG_LEE } from '#dist/contract/sources.js';
import { runQuasiSwitch, sizeOverbooking, sizeQuasiBenes } from '#dist/index.js';
import { heading, percent, startTable, verdict } from '../support/report.js';

const OC_48_BITS = 292_320;
const PEAK_BITS = 12_000;

function capacities(): void {
  heading(`${CHANG_LEE}: quasi-circuit Clos and Benes switches, booked in full`);
  const row = startTable(
    'switch',
    'splitting',
    'published innermost capacity',
    'here',
    'most offered in a run',
    'cells lost',
    'agrees',
  );
  const clos = { kind: 'clos', edgePorts: 4, edgeSwitches: 4, capacity: 64, frames: 200 } as const;
  const benes = { kind: 'benes', ports: 256, capacity: 2340, frames: 1 } as const;
  for (const [name, shape, splitting, published] of [
    ['Clos, 16 ports, c = 64', clos, 'per-pair', 2 * 64],
    ['Clos, 16 ports, c = 64', clos, 'per-switch', 64 + 4 - 1],
    ['Benes, 256 ports, c = 2,340', benes, 'per-pair', 2340 + 4 * 256 - 8],
    ['Benes, 256 ports, c = 2,340', benes, 'per-switch', 2340 + 256 - 8 - 1],
  ] as const) {
    const run = runQuasiSwitch({ ...shape, splitting });
    const [capacity, peak] = [Math.max(...run.capacities), Math.max(...run.peakCells)];
    row(
      name,
      splitting,
      published,
      capacity,
      peak,
      run.lostCells,
      verdict(
        capacity === published &&
          peak >= shape.capacity &&
          run.lostCells === 0 &&
          run.violations.length === 0,
      ),
    );
  }

  heading(`${CHANG_LEE}: 256 ports of OC-192`);
  const design = sizeQuasiBenes({ ports: 256, lineRateGbps: 9.58464, frameMicroseconds: 125, cellBytes: 64 });
  const figure = startTable('figure', 'published', 'here');
  figure('cells a frame', 2340, design.capacities[0]);
  figure('speedup', '1.11', design.speedup.toFixed(3));
  figure('memory, Gb/s; the book takes the link as 10', '42.2', design.memoryGbps.toFixed(1));
  figure('delay, ms', 2, design.delayMicroseconds / 1000);
  figure('delay if load-balanced, ms', 63.875, design.loadBalancedDelayMicroseconds / 1000);
}

function overbooking(): void {
  heading(`${CHANG_LEE}: statistical multiplexing`);
  const row = startTable('figure', 'published', 'here');
  const {
    losslessFlows,
    flows = 0,
    gain,
  } = sizeOverbooking({ capacity: OC_48_BITS, peak: PEAK_BITS, mean: 1000, risk: 1e-9 });
  row('flows on OC-48 with no loss', '16, a misprint', losslessFlows);
  row(`gain at 10⁻⁹, with ${flows} flows`, '2.7', (gain ?? 0).toFixed(2));
  for (const [risk, published] of [
    [1e-9, ['19%', '48%', '70%']],
    [1e-6, ['27%', '59%, a misprint', '75%']],
  ] as const) {
    [1, 4, 16].forEach((times, index) => {
      const { highestUtilisation } = sizeOverbooking({ capacity: times * OC_48_BITS, peak: PEAK_BITS, risk });
      row(
        `highest load on OC-${48 * times} at ${risk.toExponential()}`,
        published[index],
        percent(highestUtilisation, 1),
      );
    });
  }
}

export const QUASI_CIRCUIT_FIGURES = [capacities, overbooking];

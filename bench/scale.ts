import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { heading, startTable, verdict } from './support/report.js';

export interface ScalePoint {
  readonly medianMs: number;
  readonly p99Ms: number;
  readonly overBound: number;
  readonly peakMegabytes: number;
}

const POINT = fileURLToPath(new URL('support/scale-point.js', import.meta.url));

export function benchScale(seed: number): void {
  heading('Growth with the port count: sparse-skewed, one plane, set-up 1%');
  const row = startTable('ports', 'makespan ÷ bound', 'median ms', 'p99 ms', 'peak MB');
  const sizes = [16, 32, 64, 128, 256, 512, 1024];
  const points = sizes.map((ports) => {
    // A process each, so that its peak memory is its own.
    const point = JSON.parse(
      execFileSync(process.execPath, [POINT, String(ports), String(seed)], { encoding: 'utf8' }),
    ) as ScalePoint;
    row(
      ports,
      point.overBound.toFixed(3),
      point.medianMs.toFixed(2),
      point.p99Ms.toFixed(2),
      point.peakMegabytes.toFixed(0),
    );
    return point;
  });
  const last = points[points.length - 1];
  const exponentFrom = (ports: number): number =>
    Math.log(last.medianMs / points[sizes.indexOf(ports)].medianMs) / Math.log(1024 / ports);
  const exponents = [16, 128].map(exponentFrom);
  console.log(
    `\nTime grows as N^${exponents[0].toFixed(2)} from 16 ports and N^${exponents[1].toFixed(2)} from 128 ` +
      `(at most 2: ${verdict(Math.max(...exponents) <= 2)}). Under 256 MB: ${verdict(last.peakMegabytes < 256)}.`,
  );
}

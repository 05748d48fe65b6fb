import type { Command } from 'commander';
import { largest, sum } from '../kernels/arrays.js';
import { SparseMatrix } from '../kernels/sparse-matrix.js';
import { readTrafficFile } from '../traffic/read.js';
import type { ReadOptions } from '../traffic/traffic-file.js';
import { addReadOptions } from './support/read-options.js';
import { JSON_FLAG, listing, print, type JsonOption } from './support/output.js';

export function addInspect(program: Command): void {
  addReadOptions(program.command('inspect'))
    .description('say what a traffic file holds')
    .argument('<file>', 'a traffic file')
    .option(...JSON_FLAG)
    .action((path: string, options: ReadOptions & JsonOption) => {
      const file = readTrafficFile(path, options);
      const { format, ports, records } = file;
      const { count, total, lineSum } = SparseMatrix.fromDense(ports, file.matrix(0));
      const first = {
        nonzero: count,
        total,
        maxRow: largest(lineSum.subarray(0, ports)),
        maxColumn: largest(lineSum.subarray(ports)),
      };
      const whole = {
        format,
        ports,
        records,
        total: sum(Array.from({ length: records }, (_, record) => sum(file.matrix(record)))),
      };
      print(options, { ...whole, first }, () => `${listing(whole)}\n\nfirst matrix\n${listing(first)}`);
    });
}

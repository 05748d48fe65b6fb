// The options that settle how a traffic file is read, and how its values become cells.
import { Option, type Command } from 'commander';
import { nanoseconds, positiveNumber, seed, wholeNumber } from '../../contract/flags.js';
import { MAX_PORTS } from '../../kernels/matrix.js';
import { LAYOUTS } from '../../traffic/traffic-file.js';

export function addReadOptions(command: Command): Command {
  return command
    .addOption(
      new Option(
        '--layout <layout>',
        'one matrix, a matrix on each line, or source, destination, value',
      ).choices(LAYOUTS),
    )
    .addOption(
      new Option('--decimal <mark>', 'settles whether 1,234 is a fraction').choices(['point', 'comma']),
    )
    .option('--ports <count>', 'for a list that leaves out some ports', wholeNumber(1, MAX_PORTS))
    .option('--first-port <number>', 'whether a list counts ports from 0 or 1', wholeNumber(0, 1))
    .option('--window <time>', 'add up the coflows of each such time, such as 10s', nanoseconds);
}

export function addTrafficOptions(command: Command): Command {
  command
    .option('--traffic <file>', 'replay this traffic file; the port count follows it')
    .option(
      '--load <share>',
      'rescale the traffic so that its busiest port is this full (default: 80%)',
      positiveNumber(16),
    )
    .addOption(new Option('--own-rates', 'replay the file at its own rates instead').conflicts('load'))
    .option('--unit <unit>', "what the file's values are, such as Gb/s or MB; implies --own-rates")
    .option('--interval <time>', "the time over which each matrix's bytes were counted", nanoseconds)
    .option('--seed <number>', 'for the workload and the faults', seed);
  return addReadOptions(command);
}

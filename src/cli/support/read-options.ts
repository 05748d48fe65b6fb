// The options that settle how a traffic file is read, and how its values become cells.
import { Option, type Command } from 'commander';
import { nanoseconds, positiveNumber, seed, wholeNumber } from '../../contract/flags.js';
import { MAX_PORTS } from '../../kernels/matrix.js';
import { LABELS, LAYOUTS, MATCHES, ORIENTS, TOTALS } from '../../traffic/traffic-file.js';

export function addReadOptions(command: Command): Command {
  return command
    .addOption(
      new Option(
        '--layout <layout>',
        'one matrix, a matrix on each line or at each time, or source, destination, value',
      ).choices(LAYOUTS),
    )
    .addOption(
      new Option('--decimal <mark>', 'settles whether 1,234 is a fraction').choices(['point', 'comma']),
    )
    .option('--ports <count>', 'for a list that leaves out some ports', wholeNumber(1, MAX_PORTS))
    .option('--first-port <number>', 'whether a list counts ports from 0 or 1', wholeNumber(0, 1))
    .option(
      '--window <time>',
      'add up the coflows or timed flows of each such time, such as 10s',
      nanoseconds,
    )
    .addOption(
      new Option('--labels <sides>', "which of a table's rows and columns have labels").choices(LABELS),
    )
    .addOption(new Option('--match <by>', 'what makes a row and a column one port').choices(MATCHES))
    .addOption(
      new Option('--totals <sides>', 'whether the file has a row or a column of totals').choices(TOTALS),
    )
    .addOption(
      new Option('--orient <sources>', "whether the sources are the file's rows or its columns").choices(
        ORIENTS,
      ),
    )
    .option('--empty <word>', 'a word that stands for no traffic, such as NaN')
    .option('--column <name>', "a list's column of traffic, by name or by number from 1")
    .option('--source-column <name>', "a list's column of sources")
    .option('--destination-column <name>', "a list's column of destinations")
    .option('--time-column <name>', "a list's column of times")
    .option('--sheet <name>', "a workbook's sheet, by name or by number from 1")
    .option('--array <name>', 'one of the arrays in .npz, JSON, Python or MATLAB text');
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

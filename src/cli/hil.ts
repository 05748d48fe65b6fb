import type { Command } from 'commander';
import { JSON_FLAG, nanoseconds, type JsonOption } from '../contract/flags.js';
import { junitXml } from '../hil/junit.js';
import { loadScenarios, meetBoard, runScenario, type Outcome } from '../hil/runner.js';
import { InputError } from '../kernels/errors.js';
import { printable, table } from '../kernels/text.js';
import { CAPTURE_FLAG, startCapture } from './support/capture-option.js';
import { print, writeOutput } from './support/output.js';
import { takeOver, YES_FLAG } from './support/takeover.js';

interface HilOptions extends JsonOption {
  readonly link?: string;
  readonly only?: string[];
  readonly list?: boolean;
  readonly junit?: string;
  readonly patience?: number;
  readonly capture?: string;
  readonly yes?: boolean;
}

export function define(command: Command): void {
  command
    .option('--link <url>', 'the board')
    .option('--only <ids...>', 'scenarios, or groups such as programs')
    .option('--list', 'show the scenarios, and touch no board')
    .option('--junit <file>', 'also write the outcomes as JUnit XML')
    .option(
      '--patience <time>',
      'how long the board may take to answer or to boot (default: 10s)',
      nanoseconds,
    )
    .option(...CAPTURE_FLAG)
    .option(...YES_FLAG)
    .option(...JSON_FLAG)
    .action(hil);
}

async function hil(options: HilOptions): Promise<void> {
  const scenarios = await loadScenarios(options.only);
  if (options.list) {
    const rows = scenarios.map(({ id, rule }) => ({ id, rule }));
    print(options, rows, () =>
      table(
        ['scenario', 'rule'],
        rows.map(({ id, rule }) => [id, rule]),
      ),
    );
    return;
  }
  if (options.link === undefined)
    throw new InputError('name the board with --link, such as serial:/dev/ttyUSB0?baud=921600');
  const { link } = options;
  // A path that cannot be written should not cost a whole run.
  if (options.junit !== undefined) writeOutput(options.junit, junitXml([], { link }));
  const board = await takeOver(link, options);
  const capture = startCapture(options.capture, link);
  const target = { ...board, dial: capture?.tap(board.dial) ?? board.dial };
  const say = options.json ? () => undefined : console.log;
  try {
    const { identity, firmware, geometry } = await meetBoard(target);
    say(
      printable(
        `${identity}, firmware ${firmware}, ${geometry.ports} ports, ${geometry.frameNanoseconds / 1e6} ms frames`,
      ),
    );
    const outcomes: Outcome[] = [];
    for (const scenario of scenarios) {
      const outcome = await runScenario(scenario, target);
      if (outcome.verdict !== 'skipped') say(outcomeText(outcome));
      outcomes.push(outcome);
    }
    for (const line of skippedLines(outcomes)) say(line);
    if (options.junit !== undefined)
      writeOutput(options.junit, junitXml(outcomes, { link, identity, firmware }));
    const [passed, failed, skipped] = ['passed', 'failed', 'skipped'].map(
      (wanted) => outcomes.filter(({ verdict }) => verdict === wanted).length,
    );
    const summary = { link, identity, firmware, passed, failed, skipped, scenarios: outcomes };
    print(options, summary, () => `\n${passed} passed, ${failed} failed, ${skipped} do not apply`);
    if (failed > 0) process.exitCode = 1;
  } finally {
    await capture?.close();
  }
}

function outcomeText({ id, rule, verdict, detail = '' }: Outcome): string {
  if (verdict === 'passed') return `  ok    ${id}`;
  return `  FAIL  ${id}\n          required:  ${rule}\n          the board: ${printable(detail)}`;
}

/** Each reason once, with its scenarios. A group of which none applies goes by its name. */
function skippedLines(outcomes: readonly Outcome[]): string[] {
  const groupOf = (id: string): string => id.split('/')[0];
  const namesByReason = new Map<string, Set<string>>();
  for (const { id, verdict, detail = '' } of outcomes) {
    if (verdict !== 'skipped') continue;
    const isWholeGroup = outcomes.every(
      (other) => groupOf(other.id) !== groupOf(id) || other.detail === detail,
    );
    namesByReason.set(
      detail,
      (namesByReason.get(detail) ?? new Set<string>()).add(isWholeGroup ? `${groupOf(id)}/*` : id),
    );
  }
  return [...namesByReason].map(
    ([reason, names]) => `  n/a   ${[...names].join(', ')}: ${printable(reason)}`,
  );
}

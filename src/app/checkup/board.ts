import type { Config } from '../../config/schema.js';
import type { ControlSettings } from '../../contract/board.js';
import { differencesFrom } from '../../controller/controller.js';
import { Decider } from '../../controller/decider.js';
import { CAUSES } from '../../controller/program-watch.js';
import { messageOf, quote } from '../../kernels/errors.js';
import { configuredDialer } from '../config-dial.js';
import type { DaemonStatus } from '../daemon.js';
import { controlSettings, expectedBoard } from '../from-config.js';
import { tryBoard, type Trial } from '../probe-board.js';
import { adviceFor, failed, ok, warning, type Finding, type Outcome } from './outcome.js';
import { checkAdapter, checkPort } from './port.js';

const BOARD_ADVICE: [RegExp, string][] = [
  [/held by|open in another/, 'stop that program, or use another port'],
  [/telnet/, 'in ser2net, write "accepter: tcp,PORT" with no "telnet" before it'],
  [
    /ECONNREFUSED|ENOTFOUND|did not open/,
    'check the address, and that the board or "heddle emulate" is running',
  ],
];

const NOT_DRIVING = ['link-down', 'refused', 'no-programs'];
const ALARM_ADVICE = 'docs/operations.md says what to do about each alarm';

/** The port and the board. `running` is the status of the board's daemon, if that answers. */
export async function checkLink(config: Config, running: DaemonStatus | undefined): Promise<Finding[]> {
  const path = config.link.kind === 'serial' ? config.link.path : undefined;
  const port = path === undefined ? [] : [{ check: 'port', ...checkPort(path, running !== undefined) }];
  const unopened: Outcome = { result: 'skipped', detail: 'its port cannot be opened' };
  const canOpen = port.every(({ result }) => result !== 'failed');
  const board = running ? judgeRunning(running) : canOpen ? await checkBoard(config) : unopened;
  const adapter = path === undefined ? undefined : checkAdapter(path);
  return [...port, ...(adapter ? [{ check: 'adapter', ...adapter }] : []), { check: 'board', ...board }];
}

async function checkBoard(config: Config): Promise<Outcome> {
  let trial;
  try {
    trial = await tryBoard(configuredDialer(config.link, config.serial), config.link.kind === 'pcie');
  } catch (error) {
    return failed(messageOf(error), adviceFor(messageOf(error), BOARD_ADVICE));
  }
  const { board } = trial;
  const expected = expectedBoard(config);
  const differences = expected ? differencesFrom(expected, board) : [];
  if (differences.length > 0) {
    const advice = 'check the link, or take the board section from "heddle init --link"';
    return failed(`this is not the board in the configuration: ${differences.join('; ')}`, advice);
  }
  const [named, { ports }] = [config.portNames?.length, board.geometry];
  if (named !== undefined && named !== ports)
    return failed(
      `portNames has ${named} names, but the board has ${ports} ports`,
      'name every port, from port 0 on',
    );
  const decider = new Decider();
  try {
    return judgeTrial(trial, decider, controlSettings(config));
  } finally {
    decider.close();
  }
}

/** Takes the loop as far as it can go without changing the board: to a checked program, which is not pushed. */
function judgeTrial(trial: Trial, decider: Decider, settings: ControlSettings): Outcome {
  const { board, report } = trial;
  const result = decider.commission(board, settings);
  if (result.kind === 'refused') return failed(result.reason);
  const { plannerFailure } = Object.values(result.info).find((info) => 'plannerFailure' in info) ?? {};
  if (plannerFailure) return failed(String(plannerFailure), 'try it with "heddle plan --algorithm"');
  if (!trial.takesLongMessages)
    return failed(
      'the board answers short messages but not one of full length, so it could take no program',
      "check that the link carries all 256 byte values, with no telnet mode or XON/XOFF, and that the firmware's buffer holds its message_bytes",
    );
  if (report) {
    const { frame } = report.status;
    const job = { frame: frame + settings.leadFrames, reportFrame: frame, tables: report.tables };
    const plan = decider.decide({ ...job, pipeline: [], wantsView: false });
    if (plan.kind === 'violation')
      return failed(
        `no program can be made from the board's report: ${plan.violations[0]}`,
        'run "heddle hil"',
      );
  } else if (trial.wasReportDue) {
    return failed(trial.statuses > 0 ? CAUSES.torn : CAUSES.silent, 'run "heddle hil"');
  }
  const stages = Object.keys(result.info).join(', ');
  const proven = Object.values(result.info).flatMap(({ provenLoadPercent: percent }) =>
    typeof percent === 'number' ? `; a load of ${percent}% is proven` : [],
  );
  const detail = `${quote(board.identity)} runs ${quote(board.firmware)}, has ${board.geometry.ports} ports and sustains ${stages}${proven.join('')}`;
  if (report) return ok(detail);
  return warning(
    `${detail}\nits frames are too long to wait for a report`,
    'start the daemon, and ask again',
  );
}

function judgeRunning({ state, alarms, stats }: DaemonStatus): Outcome {
  const detail = [
    `its daemon is running and ${state}`,
    ...alarms.map(({ id, message }) => `${id}: ${message}`),
  ].join('\n');
  if (alarms.some(({ id }) => NOT_DRIVING.includes(id))) return failed(detail, ALARM_ADVICE);
  if (alarms.length > 0) return warning(detail, ALARM_ADVICE);
  if (Number(stats.programsRun) > 0) return ok(detail);
  return warning('its daemon is running, but no program has run yet', 'ask again in a few seconds');
}

import { randomInt } from 'node:crypto';
import { UnmetError } from '../kernels/errors.js';
import { Random } from '../kernels/random.js';
import { BoardLink } from '../link/board-link.js';
import type { Dial } from '../link/byte-stream.js';
import { systemClock, type Timer } from '../link/clock.js';
import type { Report } from '../link/report-assembly.js';
import type { Session } from '../link/session.js';
import type { Welcome } from '../protocol/messages.js';
import { chunkBytes } from '../protocol/wire-cost.js';

/** What a board did in a short session, in which it was given no program. */
export interface Trial {
  readonly board: Welcome;
  /** The first that arrived whole. */
  report: Report | undefined;
  statuses: number;
  /** False if its frames are too long for a report to be waited for. */
  readonly wasReportDue: boolean;
  /** Whether a message of full length that holds every byte value was answered. */
  takesLongMessages: boolean;
}

const TRIAL_US = 2e6;
const TRIAL_FRAMES = 3;
const LONGEST_TRIAL_US = 8e6;
const RESEND_US = 200_000;

/** Shakes hands once and hangs up. That ends any other host's session, but leaves its committed programs. */
export function probeBoard(dial: Dial): Promise<Welcome> {
  return visit(dial, (session, done) => {
    done(session.board);
    return {};
  });
}

/** The same, but stays until a report has come whole and a long message has gone the other way, or time is up. */
export function tryBoard(dial: Dial, isWindow: boolean): Promise<Trial> {
  return visit(dial, (session, done) => {
    const trialUs = Math.min(LONGEST_TRIAL_US, TRIAL_US + TRIAL_FRAMES * session.frameUs);
    const trial: Trial = {
      board: session.board,
      report: undefined,
      statuses: 0,
      wasReportDue: trialUs >= 2 * session.frameUs,
      // A window has no messages, and a write to it would land in a bank.
      takesLongMessages: isWindow,
    };
    const endIfPassed = (): void => {
      if (trial.takesLongMessages && (trial.report || !trial.wasReportDue)) done(trial);
    };
    let waitedUs = 0;
    let timer: Timer | undefined;
    const tick = (): void => {
      timer = systemClock.after(RESEND_US, tick);
      if ((waitedUs += RESEND_US) > trialUs) done(trial);
      else if (trial.takesLongMessages) endIfPassed();
      else
        sendLongMessage(session, () => {
          trial.takesLongMessages = true;
          endIfPassed();
        });
    };
    timer = systemClock.after(0, tick);
    return {
      status: () => trial.statuses++,
      report(report) {
        trial.report ??= report;
        endIfPassed();
      },
      leave: () => timer?.cancel(),
    };
  });
}

/** A Write for a frame that has begun, which the board can only answer as late. */
function sendLongMessage({ requester, board, firstFrame }: Session, answered: () => void): void {
  const data = Uint8Array.from(
    { length: Math.min(chunkBytes(board.limits), board.limits.bankBytes) },
    (_, index) => ~index,
  );
  requester.send({ request: { kind: 'write', frame: firstFrame, offset: 0, data }, answered });
}

interface Visitor {
  status?(): void;
  report?(report: Report): void;
  leave?(): void;
}

async function visit<Result>(
  dial: Dial,
  arrive: (session: Session, done: (result: Result) => void) => Visitor,
): Promise<Result> {
  let link: BoardLink | undefined;
  let visitor: Visitor | undefined;
  try {
    return await new Promise((resolve, reject) => {
      link = new BoardLink(dial, systemClock, new Random(randomInt(2 ** 32)), {
        up: (session) => (visitor ??= arrive(session, resolve)),
        down: (reason) => {
          reject(new UnmetError(reason));
        },
        incompatible: () => undefined,
        status: () => visitor?.status?.(),
        report: (report) => visitor?.report?.(report),
      });
      link.start();
    });
  } finally {
    visitor?.leave?.();
    link?.stop();
  }
}

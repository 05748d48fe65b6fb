import { write } from 'node:fs';
import { pino, stdTimeFunctions, type DestinationStream, type Logger } from 'pino';
import { Allowance } from './allowance.js';

export type { Logger };

const MOST_UNWRITTEN_BYTES = 2 ** 20;
const FULL_PIPE_MS = 100;
/** Of one warning, or one line about one alarm. */
const REPEATS = { perSecond: 1 / 60, burst: 10 };

export const ALARM_CLEARED = 'alarm cleared';

interface Fields {
  readonly alarm?: string;
  readonly arguments?: object;
}

/** JSON lines on standard error. Repeats are limited, and lines that cannot be written are dropped. */
export function createLogger(level: string, stream: DestinationStream = standardError()): Logger {
  const admit = repeatLimiter();
  return pino(
    {
      level,
      base: null,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (name) => ({ level: name }) },
      hooks: {
        logMethod(args, log) {
          const [first, second] = args as unknown[];
          const message = String(second ?? first);
          const fields = admit(typeof first === 'string' ? {} : (first as Fields), message);
          if (fields) log.call(this, fields, message);
        },
      },
    },
    stream,
  );
}

/** Gives the fields to log, with a count of the like lines left out since the last, or nothing for a repeat. */
function repeatLimiter(): (fields: Fields, message: string) => object | undefined {
  const kinds = new Map<string, { allowance: Allowance; suppressed: number }>();
  return (fields, message) => {
    // A command that was carried out is always on record.
    if (fields.arguments) return fields;
    // An alarm's text varies, so its id stands for it.
    const key =
      fields.alarm === undefined ? message : `${fields.alarm} ${message === ALARM_CLEARED ? 'off' : 'on'}`;
    const { allowance, suppressed } = kinds.get(key) ?? {
      allowance: new Allowance(REPEATS.perSecond, REPEATS.burst),
      suppressed: 0,
    };
    const isAllowed = allowance.take();
    kinds.set(key, { allowance, suppressed: isAllowed ? 0 : suppressed + 1 });
    return isAllowed ? { ...fields, suppressed: suppressed || undefined } : undefined;
  };
}

/** pino's own stream retries a full disk for ever as the process exits. This one drops what fails. */
function standardError(): DestinationStream {
  let unwritten: Buffer[] = [];
  let unwrittenBytes = 0;
  function send(bytes: Buffer): void {
    write(2, bytes, (error, written) => {
      if (error?.code === 'EAGAIN') setTimeout(send, FULL_PIPE_MS, bytes).unref();
      else if (!error && written < bytes.length) send(bytes.subarray(written));
      else if (unwritten.length === 0) unwrittenBytes = 0;
      else sendWaiting();
    });
  }
  function sendWaiting(): void {
    const bytes = Buffer.concat(unwritten);
    unwritten = [];
    unwrittenBytes = bytes.length;
    send(bytes);
  }
  return {
    write(line) {
      if (unwrittenBytes > MOST_UNWRITTEN_BYTES) return;
      unwritten.push(Buffer.from(line));
      if (unwrittenBytes === 0) sendWaiting();
      else unwrittenBytes += line.length;
    },
  };
}

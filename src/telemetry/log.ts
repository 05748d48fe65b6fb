import { destination, pino, stdTimeFunctions, type DestinationStream, type Logger } from 'pino';
import { Allowance } from './allowance.js';

export type { Logger };

const MOST_UNWRITTEN_BYTES = 2 ** 20;
/** Of one warning, or one line about one alarm. */
const REPEATS = { perSecond: 1 / 60, burst: 10 };

/** JSON lines on standard error. Repeats are limited, and lines that cannot be written are dropped. */
export function createLogger(level: string, stream: DestinationStream = standardError()): Logger {
  const kinds = new Map<string, { allowance: Allowance; suppressed: number }>();
  return pino(
    {
      level,
      base: null,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (name) => ({ level: name }) },
      hooks: {
        logMethod(args, write) {
          const [first, second] = args as unknown[];
          const fields = (typeof first === 'string' ? {} : first) as { alarm?: string; arguments?: object };
          const message = String(second ?? first);
          // A command that was carried out is always on record. An alarm's text varies, so its id stands for it.
          if (fields.arguments) {
            write.call(this, fields, message);
            return;
          }
          const key =
            fields.alarm === undefined || message === ALARM_CLEARED
              ? message + (fields.alarm ?? '')
              : fields.alarm;
          const kind = kinds.get(key) ?? {
            allowance: new Allowance(REPEATS.perSecond, REPEATS.burst),
            suppressed: 0,
          };
          kinds.set(key, kind);
          if (!kind.allowance.take()) {
            kind.suppressed++;
            return;
          }
          write.call(this, { ...fields, suppressed: kind.suppressed || undefined }, message);
          kind.suppressed = 0;
        },
      },
    },
    stream,
  );
}

export const ALARM_CLEARED = 'alarm cleared';

function standardError(): DestinationStream {
  const stream = destination({ fd: 2, sync: false, maxLength: MOST_UNWRITTEN_BYTES });
  stream.on('error', () => undefined);
  return stream;
}

import { destination, pino, stdTimeFunctions, type Logger } from 'pino';

export type { Logger };

const MOST_UNWRITTEN_BYTES = 2 ** 20;

/** JSON lines on standard error. Writing never blocks, and lines that cannot be written are dropped. */
export function createLogger(level: string): Logger {
  const stream = destination({ fd: 2, sync: false, maxLength: MOST_UNWRITTEN_BYTES });
  stream.on('error', () => undefined);
  return pino(
    {
      level,
      base: null,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (name) => ({ level: name }) },
    },
    stream,
  );
}

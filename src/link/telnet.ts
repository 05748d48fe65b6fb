const IAC = 0xff;
const [WILL, DO, DONT] = [0xfb, 0xfd, 0xfe];
/** Binary, echo, go-ahead, status, the terminal's properties, line mode, environment, and RFC 2217's serial port. */
const OPTIONS = new Set([0, 1, 3, 5, 24, 31, 32, 33, 34, 35, 36, 37, 38, 39, 44]);

/** A greeting lies within this many bytes of the start of a connection, even after a banner. */
export const GREETING_BYTES = 512;

/** Whether a connection's first bytes open with a telnet offer or demand, or hold two negotiations in a row. */
export function hasTelnetGreeting(opening: Uint8Array): boolean {
  const negotiatesAt = (at: number): boolean =>
    opening[at] === IAC && opening[at + 1] >= WILL && opening[at + 1] <= DONT && OPTIONS.has(opening[at + 2]);
  if (negotiatesAt(0) && (opening[1] === WILL || opening[1] === DO)) return true;
  return opening.some((_, at) => negotiatesAt(at) && negotiatesAt(at + 3));
}

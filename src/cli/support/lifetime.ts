const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

/**
 * Settles at Ctrl-C or SIGTERM. From this call on, neither kills the process: `npm start` passes Ctrl-C on,
 * so it comes twice, and the second must not cut the shutdown short.
 */
export function interrupted(): Promise<undefined> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM']) {
      process.on(signal, () => {
        resolve(undefined);
      });
    }
  });
}

/** Never settles without a time, and never keeps the process alive. */
export function elapsed(nanoseconds: number | undefined): Promise<undefined> {
  return new Promise((resolve) => {
    if (nanoseconds !== undefined)
      setTimeout(resolve, Math.min(LONGEST_TIMEOUT_MS, nanoseconds / 1e6), undefined).unref();
  });
}

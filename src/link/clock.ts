export interface Timer {
  cancel(): void;
}

/** Monotonic time, in microseconds. Everything that waits is given one of these. */
export interface Clock {
  nowUs(): number;
  after(delayUs: number, action: () => void): Timer;
}

export const systemClock: Clock = {
  nowUs: () => performance.now() * 1000,
  after(delayUs, action) {
    const timeout = setTimeout(action, Math.max(0, Math.ceil(delayUs / 1000)));
    return {
      cancel: () => {
        clearTimeout(timeout);
      },
    };
  },
};

import { setFlagsFromString } from 'node:v8';

/**
 * Left alone, V8 grows each thread's young generation to 32 MB and lets the old one double between collections,
 * which adds a third to the daemon's memory. Only a command may prevent that: the flags are the whole process's.
 */
export function keepHeapSmall(): void {
  const hold = (): void => {
    setFlagsFromString('--semi-space-growth-factor=1');
  };
  hold();
  setFlagsFromString('--heap-growing-percent=25');
  // Starting a thread resets the factor.
  process.on('worker', (worker) => worker.once('online', hold));
}

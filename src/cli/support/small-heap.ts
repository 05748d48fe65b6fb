import { setFlagsFromString } from 'node:v8';

/**
 * V8 lets each thread's young generation grow to 32 MB, which is a quarter of the daemon's memory and gains it no
 * time. This holds them at their first size. Only a command may do so, since the flag is the whole process's.
 */
export function keepHeapSmall(): void {
  const hold = (): void => {
    setFlagsFromString('--semi-space-growth-factor=1');
  };
  hold();
  // Starting a thread resets it.
  process.on('worker', (worker) => worker.once('online', hold));
}

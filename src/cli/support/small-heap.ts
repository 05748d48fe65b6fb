// Left alone, V8 grows each thread's young generation to 32 MB and lets the old one double between collections,
// which adds a third to the daemon's memory. Only a command may prevent that: the flags are the whole process's.
import { setFlagsFromString } from 'node:v8';

/** A small heap is collected more often, and frames shorter than this would be lost to the pauses. */
const LEAST_FRAME_NS = 10e6;

function setFlags(isSmall: boolean): void {
  setFlagsFromString(`--semi-space-growth-factor=${isSmall ? 1 : 2}`);
  setFlagsFromString(`--heap-growing-percent=${isSmall ? 10 : 0}`);
  setFlagsFromString(isSmall ? '--optimize-for-size' : '--no-optimize-for-size');
}

/** For the time in which the daemon's code is loaded. */
export function startWithSmallHeap(): void {
  setFlags(true);
}

/** Keeps it small only for a board whose frames are known to be long enough. */
export function fitHeapTo(board: { readonly frame: number } | undefined): void {
  const isSmall = board !== undefined && board.frame >= LEAST_FRAME_NS;
  setFlags(isSmall);
  // Starting a thread resets the first flag.
  process.on('worker', (worker) => worker.once('online', setFlags.bind(undefined, isSmall)));
}

// The terminal calls that serialport's binding lacks. They go through koffi, which is optional and comes prebuilt.
import { createRequire } from 'node:module';

type Call = (...args: unknown[]) => number;

interface Koffi {
  load(library: null): { func(prototype: string): Call };
}

export interface TerminalCalls {
  /** TIOCEXCL: while it is set, the kernel lets only root open the terminal. */
  setExclusive(descriptor: number, isExclusive: boolean): boolean;
  isExclusive(descriptor: number): boolean;
  /** HUPCL: while it is set, the last close lowers DTR. */
  clearHangUp(descriptor: number): boolean;
  unlock(descriptor: number): void;
}

/** These share the numbers below. PowerPC and MIPS have their own. */
const PROCESSORS = ['x64', 'ia32', 'arm', 'arm64', 'riscv64', 'loong64'];
const [TIOCEXCL, TIOCNXCL, TIOCGEXCL] = [0x540c, 0x540d, 0x80045440];
const [TCGETS, TCSETS] = [0x5401, 0x5402];
const TERMIOS_WORDS = 16;
const C_CFLAG = 2;
const HUPCL = 0x400;
const LOCK_UN = 8;

let loaded: { readonly calls: TerminalCalls | undefined } | undefined;

/** Undefined where they cannot be made: without koffi, or on another system. */
export function terminalCalls(): TerminalCalls | undefined {
  return (loaded ??= { calls: load() }).calls;
}

function load(): TerminalCalls | undefined {
  if (process.platform !== 'linux' || !PROCESSORS.includes(process.arch)) return undefined;
  let ioctl: Call, flock: Call;
  try {
    const library = (createRequire(import.meta.url)('koffi') as Koffi).load(null);
    ioctl = library.func('int ioctl(int descriptor, unsigned long request, ...)');
    flock = library.func('int flock(int descriptor, int operation)');
  } catch {
    return undefined;
  }
  const control = (descriptor: number, request: number, words: Uint32Array | null = null): boolean =>
    ioctl(descriptor, request, 'void *', words) === 0;
  return {
    setExclusive: (descriptor, isExclusive) => control(descriptor, isExclusive ? TIOCEXCL : TIOCNXCL),
    isExclusive(descriptor) {
      const answer = new Uint32Array(1);
      return control(descriptor, TIOCGEXCL, answer) && answer[0] !== 0;
    },
    clearHangUp(descriptor) {
      const termios = new Uint32Array(TERMIOS_WORDS);
      if (!control(descriptor, TCGETS, termios)) return false;
      termios[C_CFLAG] &= ~HUPCL;
      return control(descriptor, TCSETS, termios);
    },
    unlock: (descriptor) => void flock(descriptor, LOCK_UN),
  };
}

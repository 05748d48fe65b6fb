import { spawn, spawnSync } from 'node:child_process';
import { createInterface } from 'node:readline';

export interface Scipy {
  readonly version: string;
  /** The milliseconds of one assignment on each matrix. */
  time(matrices: readonly Int32Array[]): Promise<number[]>;
  stop(): void;
}

export async function startScipy(): Promise<Scipy> {
  const python = [process.env.PYTHON ?? 'python3', '/usr/bin/python3'].find(
    (command) => spawnSync(command, ['-c', 'import scipy']).status === 0,
  );
  if (!python)
    throw new Error('this benchmark needs Python with SciPy: install python3-scipy, or set PYTHON');
  const child = spawn(python, ['bench/support/scipy-peer.py'], { stdio: ['pipe', 'pipe', 'inherit'] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const reply = async (): Promise<unknown> => JSON.parse(String((await lines.next()).value));
  return {
    version: (await reply()) as string,
    async time(matrices) {
      child.stdin.write(`[${matrices.map((cells) => `[${cells.join()}]`).join()}]\n`);
      return (await reply()) as number[];
    },
    stop: () => void child.stdin.end(),
  };
}

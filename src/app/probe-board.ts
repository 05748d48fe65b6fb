import { randomInt } from 'node:crypto';
import { UnmetError } from '../kernels/errors.js';
import { Random } from '../kernels/random.js';
import { BoardLink } from '../link/board-link.js';
import type { Dial } from '../link/byte-stream.js';
import { systemClock } from '../link/clock.js';
import type { Welcome } from '../protocol/messages.js';

/** Shakes hands once and hangs up. That ends any other host's session, but leaves its committed programs. */
export async function probeBoard(dial: Dial): Promise<Welcome> {
  let link: BoardLink | undefined;
  try {
    return await new Promise((resolve, reject) => {
      const ignore = (): void => undefined;
      link = new BoardLink(dial, systemClock, new Random(randomInt(2 ** 32)), {
        up: ({ board }) => {
          resolve(board);
        },
        down: (reason) => {
          reject(new UnmetError(reason));
        },
        incompatible: ignore,
        status: ignore,
        report: ignore,
      });
      link.start();
    });
  } finally {
    link?.stop();
  }
}

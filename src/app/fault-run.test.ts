import { afterEach, expect, test, vi } from 'vitest';
import { Queues } from '../contract/queues.js';
import { FrameLoop } from '../controller/frame-loop.js';
import { Banks } from '../emulator/banks.js';
import { BoardLink } from '../link/board-link.js';
import { runWithFaults } from './fault-run.js';
import { boardConfig } from './testing/configs.js';

const CONFIG = boardConfig('circuit-per-port.yaml');

afterEach(() => vi.restoreAllMocks());

function firstFailure(seeds = 30) {
  for (let seed = 0; seed < seeds; seed++) {
    const { failure } = runWithFaults(CONFIG, seed);
    if (failure) return failure;
  }
  return undefined;
}

test('a seed fixes its run, and the first few keep every promise', () => {
  expect(runWithFaults(CONFIG, 3)).toEqual(runWithFaults(CONFIG, 3));
  expect(firstFailure(3)).toBeUndefined();
});

test('it catches a board that plays an old program again, even if the host does not', () => {
  const { committedFor } = Banks.prototype;
  vi.spyOn(FrameLoop.prototype, 'auditLiveProgram').mockReturnValue();
  vi.spyOn(Banks.prototype, 'committedFor').mockImplementation(function (frame) {
    return committedFor.call(this, frame) ?? this.banks[frame % 2].committed;
  });
  expect(firstFailure()).toMatch(/^seed \d+: frame \d+ runs a program that was not checked for it/);
});

test('it catches cells that vanish before the board counts them', () => {
  const { offer } = Queues.prototype;
  vi.spyOn(Queues.prototype, 'offer').mockImplementation(function (arrivals) {
    offer.call(this, arrivals.fill(0, 0, 8));
  });
  expect(firstFailure()).toMatch(/cells are missing/);
});

test('it catches a link that never comes back', () => {
  vi.spyOn(BoardLink.prototype, 'fail').mockImplementation(BoardLink.prototype.stop);
  expect(firstFailure()).toMatch(/no recovery in 125 frames/);
});

import { circuitBoardOf, type CircuitBoard } from '#dist/families/circuit/part.js';
import type { Probe } from '#dist/hil/probe.js';
import { applies } from '#dist/hil/scenario.js';

export function needMessages(probe: Probe): void {
  applies(probe.target.address.kind !== 'pcie', 'a window has no messages or sessions');
}

export function needCircuits(probe: Probe): CircuitBoard {
  const board = circuitBoardOf(probe.board.geometry);
  applies(board, 'the board has no circuit fabric');
  return board;
}

export function needReboot(probe: Probe): void {
  applies(probe.board.canReboot, 'the board cannot be rebooted over its link');
}

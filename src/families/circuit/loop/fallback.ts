import type { CircuitBoard } from '../part.js';

/** Takes the slots that a pair is given. */
export type SlotSink = (input: number, output: number, slots: number) => void;

/** With no program: the rotations, as many a frame as keep the fabric lit half the time, going on from frame to frame. */
export function playFallback(
  board: CircuitBoard,
  frame: number,
  byCircuit: SlotSink,
  byPacket: SlotSink,
): void {
  const { ports, planes, frameSlots, reconfigSlots, packetCells } = board;
  const affordable = Math.max(1, Math.floor(frameSlots / (2 * reconfigSlots)));
  const perPlane = Math.min(Math.ceil(ports / planes), affordable);
  const slots = Math.floor(frameSlots / perPlane) - reconfigSlots;
  for (let step = 0; step < planes * perPlane; step++) {
    const shift = (frame % ports) * planes * perPlane + step;
    for (let input = 0; input < ports; input++) byCircuit(input, (input + shift) % ports, slots);
  }
  for (let pair = 0; pair < ports * ports && packetCells > 0; pair++)
    byPacket(Math.floor(pair / ports), pair % ports, Math.floor(packetCells / ports));
}

import type { Configuration, PacketGrant } from '../../../../contract/schedule.js';
import type { LoopContext, LoopPolicy } from '../policy.js';

const SETUP_SHARE = 1 / 4;

/** Rotations, whatever the traffic. A packet switch gives every queue the same. */
export function rotor({ board, guarantees }: LoopContext): LoopPolicy {
  const { ports, planes, frameSlots, reconfigSlots, packetCells } = board;
  const affordable = Math.max(1, Math.floor((SETUP_SHARE * frameSlots) / Math.max(1, reconfigSlots)));
  const perPlane = Math.min(Math.ceil(ports / planes), affordable, guarantees.tableDepth);
  const slots = Math.floor(frameSlots / perPlane) - reconfigSlots;
  const rotation = (step: number): Configuration => ({
    slots,
    outputs: Array.from({ length: ports }, (_, input) => (input + step) % ports),
  });
  const cells = Math.floor(packetCells / ports);
  const packetGrants = Array.from({ length: cells > 0 ? ports * ports : 0 }, (_, pair): PacketGrant => ({
    input: Math.floor(pair / ports),
    output: pair % ports,
    cells,
  }));
  return {
    plan: ({ frame }) => ({
      algorithm: 'rotor',
      planes: Array.from({ length: planes }, (_, plane) => ({
        configurations: Array.from({ length: perPlane }, (_, step) =>
          rotation(((frame % ports) * planes + plane) * perPlane + step),
        ),
      })),
      packetGrants,
    }),
  };
}

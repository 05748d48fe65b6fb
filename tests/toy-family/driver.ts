import { SECTION_HEADER_BYTES } from '../../contract/board.js';
import type { Driver } from '../../contract/driver.js';
import type { PartCode } from '../../contract/family.js';
import { readSection } from '../../contract/sections.js';
import { requireInteger } from '../../kernels/errors.js';
import { fullestTurn } from './fullest-turn.js';
import type { Turntable } from './part.js';

const turning: Driver = {
  name: 'turntable',
  reportedTables: ({ turntable, ports, queueCells }) =>
    turntable ? [{ values: ports * ports, largest: queueCells }] : [],
  createStage: ({ turntable, ports }, settings) =>
    turntable && {
      worstProgramBytes: SECTION_HEADER_BYTES + 1,
      info: {},
      decide({ tables }) {
        const turn = fullestTurn(
          tables['queue-cells'] ?? [],
          ports,
          settings.turntable?.mayStandStill ? 0 : 1,
        );
        return { sections: [{ kind: 'turn', payload: Uint8Array.of(turn) }], figures: { turn } };
      },
      check: ({ sections }) => (sections[0].payload[0] < ports ? [] : ['there is no such turn']),
      view: () => null,
    },
  createDataPlane({ turntable, ports, frameSlots }, queues) {
    if (!turntable) return undefined;
    const play = (turn: number): void => {
      for (let input = 0; input < ports; input++)
        queues.serve(input, (input + turn) % ports, frameSlots - turntable.darkSlots);
    };
    return {
      load(sections) {
        const turn = requireInteger(
          'the turn',
          readSection(sections, 'turn', (bits) => bits.read(8)),
          0,
          ports - 1,
        );
        return () => {
          play(turn);
        };
      },
      playFallback: play,
      tables: () => ({ 'queue-cells': queues.cells.slice() }),
    };
  },
};

export const CODE: PartCode<Turntable, Turntable> = {
  drivers: [turning],
  vet({ darkSlots }, { ports, frameSlots }) {
    requireInteger('ports', ports, 2, 256);
    requireInteger('darkSlots', darkSlots, 0, frameSlots - 1);
  },
};

import { anyWords, type Driver } from '../../contract/driver.js';
import type { PartCode } from '../../contract/family.js';
import { complaintOf } from '../../contract/problem.js';
import type { ChassisSection } from './part.js';
import { Parts, vetChassis, type Chassis } from './racks/chassis.js';
import { reportSizes } from './racks/messages.js';
import { ChassisModel } from './racks/model.js';
import { ChassisStage } from './racks/stage.js';

const hotPlugging: Driver = {
  name: 'chassis',
  reportedTables({ chassis }) {
    if (!chassis) return [];
    const { counts, packed, largestPacked } = reportSizes(new Parts(chassis));
    return [anyWords(counts), { values: packed, largest: largestPacked }];
  },
  createStage: ({ chassis, frameNanoseconds }, settings, limits) =>
    chassis && new ChassisStage(chassis, frameNanoseconds, settings.chassis, limits),
  createDataPlane(geometry, queues, emulation) {
    const model = geometry.chassis && new ChassisModel(geometry.chassis, geometry, emulation);
    if (model) queues.include(() => model.cells());
    return model;
  },
};

export const CODE: PartCode<ChassisSection, Chassis> = {
  drivers: [hotPlugging],
  fromSection: ({ settle, drills, ...counts }) => ({
    ...counts,
    settleMicroseconds: Math.ceil(settle / 1000),
    canDrill: drills,
  }),
  toSection: ({ settleMicroseconds, canDrill, ...counts }) => ({
    ...counts,
    settle: `${settleMicroseconds}us`,
    drills: canDrill,
  }),
  vet(chassis, { ports }) {
    vetChassis(chassis, ports);
  },
  complaints({ board, faults: { chassis: events = [] } }) {
    const path = ['emulator', 'faults', 'chassis'];
    if (!board?.chassis) return board && events.length > 0 ? [{ path, message: 'needs board.chassis' }] : [];
    const parts = new Parts(board.chassis);
    if (board.ports !== parts.cards)
      return [{ path: ['board', 'ports'], message: `must be racks × cardsPerRack, which is ${parts.cards}` }];
    return events.flatMap((event, index) =>
      complaintOf(
        () => {
          parts.mark(new Uint8Array(parts.count), event, 1);
        },
        ...path,
        index,
      ),
    );
  },
};

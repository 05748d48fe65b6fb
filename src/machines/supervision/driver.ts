import { anyWords, type Driver } from '../../contract/driver.js';
import type { PartCode } from '../../contract/family.js';
import { complaintOf } from '../../contract/problem.js';
import { requireInteger, UnmetError } from '../../kernels/errors.js';
import type { MachineDesign } from '../design.js';
import { machineFaults } from '../meters.js';
import { PIECE_HEADER_WORDS } from '../trace-transfer.js';
import { SupervisedModel } from './model.js';
import { MOST_READINGS, prepareOrders } from './orders.js';
import { isOnlySupervised, type SupervisedPart, type SupervisedSection } from './part.js';
import { SupervisedStage } from './stage.js';

function supervising(designs: () => readonly MachineDesign[]): Driver {
  return {
    name: 'supervised',
    reportedTables: ({ supervised, ports }) =>
      (supervised ? [MOST_READINGS, PIECE_HEADER_WORDS + supervised.traceWords, 2 * ports] : []).map(
        anyWords,
      ),
    createStage(geometry, settings, limits) {
      const { supervised, ports } = geometry;
      if (!settings.supervised && isOnlySupervised(geometry))
        throw new UnmetError('the board has only a supervised part; name its design in control.supervised');
      if (!settings.supervised) return undefined;
      if (!supervised)
        throw new UnmetError('control.supervised is set, but the board has no supervised part');
      const orders = prepareOrders(designs(), settings.supervised);
      if (orders.design.isSwitch && orders.setup.parameters.ports > ports)
        throw new UnmetError(
          `control.supervised has ${orders.setup.parameters.ports} ports, but the board has ${ports}`,
        );
      return new SupervisedStage(supervised, orders, settings.supervised, limits);
    },
    createDataPlane(geometry, queues, emulation) {
      if (!geometry.supervised) return undefined;
      const model = new SupervisedModel(
        designs(),
        geometry.supervised,
        machineFaults(emulation),
        emulation.machineLoad,
      );
      // Beside a fabric the machine runs on test traffic, which is not the board's.
      if (!isOnlySupervised(geometry)) return model;
      queues.include(() => model.cells());
      queues.slotsInFrame = () => model.slotsInFrame;
      return model;
    },
  };
}

/** One part supervises whichever of the `designs` the configuration names. */
export function supervisedCode(
  designs: () => readonly MachineDesign[],
): PartCode<SupervisedSection, SupervisedPart> {
  return {
    drivers: [supervising(designs)],
    fromSection: ({ sram, traceWords }) => ({ sramBytes: sram, traceWords }),
    toSection: ({ sramBytes, traceWords }, { bytes }) => ({ sram: bytes(sramBytes), traceWords }),
    vet: ({ traceWords }) => requireInteger('trace_words', traceWords, 1, 2 ** 20),
    complaints: ({ settings: { supervised } }) =>
      supervised ? complaintOf(() => prepareOrders(designs(), supervised), 'control', 'supervised') : [],
  };
}

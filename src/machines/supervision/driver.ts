import { UnmetError } from '../../kernels/errors.js';
import { isOnlySupervised } from '../../contract/board.js';
import type { Duty } from '../../contract/family.js';
import { PIECE_HEADER_WORDS } from '../trace-transfer.js';
import { SupervisedModel } from './model.js';
import { MOST_READINGS, prepareOrders } from './orders.js';
import type { SlotSystem } from '../design.js';
import { SupervisedStage } from './stage.js';

const ANY_WORD = 2 ** 32 - 1;

/** The one duty that supervises whichever of the families' machines the configuration names. */
export function supervising(machines: readonly SlotSystem[]): Duty {
  return {
    name: 'supervised',
    reportedTables: ({ supervised, ports }) =>
      (supervised ? [MOST_READINGS, PIECE_HEADER_WORDS + supervised.traceWords, 2 * ports] : []).map(
        (values) => ({
          values,
          largest: ANY_WORD,
        }),
      ),
    createStage(geometry, settings, limits) {
      const { supervised, ports } = geometry;
      if (!settings.supervised && isOnlySupervised(geometry))
        throw new UnmetError('the board has only a supervised part; name its design in control.supervised');
      if (!settings.supervised) return undefined;
      if (!supervised)
        throw new UnmetError('control.supervised is set, but the board has no supervised part');
      const orders = prepareOrders(machines, settings.supervised);
      if (orders.system.isSwitch && orders.setup.parameters.ports > ports)
        throw new UnmetError(
          `control.supervised has ${orders.setup.parameters.ports} ports, but the board has ${ports}`,
        );
      return new SupervisedStage(supervised, orders, settings.supervised, limits);
    },
    createDataPlane(geometry, queues, _fault, { machineFaults, machineLoad }) {
      if (!geometry.supervised) return undefined;
      const model = new SupervisedModel(machines, geometry.supervised, machineFaults, machineLoad);
      // Beside a fabric the machine runs on test traffic, which is not the board's.
      if (!isOnlySupervised(geometry)) return model;
      queues.include(() => model.cells());
      queues.slotsInFrame = () => model.slotsInFrame;
      return model;
    },
  };
}

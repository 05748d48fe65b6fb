import { ZHANG_YANG } from '../../../contract/sources.js';
import { conversionIn } from '../conversion.js';
import { converting, type WdmDesign } from '../design.js';
import { RecirculatingSwitch, SHARED_LINES } from '../logic/recirculating.js';

export const segmentExpanding: WdmDesign = {
  ...converting('segment-expanding', 'intervals', 2 ** 16, [SHARED_LINES]),
  summary: 'Schedules a WDM switch whose outputs share recirculating delay lines.',
  guarantee: 'In each slot both the most packets sent at once and the fewest dropped.',
  source: ZHANG_YANG,
  hasTies: true,
  sample: { fibres: 3, wavelengths: 3, delayLines: 2 },
  rules: () => ({}),
  create: (ledger, setup) =>
    new RecirculatingSwitch(ledger, conversionIn(setup), setup.parameters.delayLines),
};

import { ZHANG_YANG } from '../../../contract/sources.js';
import { conversionIn } from '../conversion.js';
import { converting, type WdmDesign } from '../design.js';
import { RecirculatingSwitch } from '../logic/recirculating.js';

export const firstAvailable: WdmDesign = {
  ...converting('first-available', 'intervals', 2 ** 16, []),
  summary: 'A bufferless WDM switch: each output channel in turn takes the lowest packet that reaches it.',
  guarantee: 'A maximum matching, with no crossing pairs.',
  source: ZHANG_YANG,
  hasTies: true,
  sample: { fibres: 3, wavelengths: 3 },
  rules: () => ({ mostSlots: 0 }),
  create: (ledger, setup) => new RecirculatingSwitch(ledger, conversionIn(setup), 0),
};

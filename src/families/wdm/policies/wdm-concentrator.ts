import { conversionIn } from '../conversion.js';
import { converting, type WdmDesign } from '../design.js';
import { Concentrator } from '../logic/concentrator.js';
import { RecirculatingSwitch, SHARED_LINES } from '../logic/recirculating.js';
import { segmentExpanding } from './segment-expanding.js';

export const wdmConcentrator: WdmDesign = {
  ...segmentExpanding,
  ...converting('wdm-concentrator', 'intervals', 2 ** 16, [SHARED_LINES]),
  summary: 'segment-expanding with the sparsest fabric into its delay lines.',
  guarantee: 'Carries every set of packets that the full fabric can, and has no crosspoint to spare.',
  create(ledger, setup) {
    const { delayLines } = setup.parameters;
    const conversion = conversionIn(setup);
    return new RecirculatingSwitch(
      ledger,
      conversion,
      delayLines,
      new Concentrator(conversion, ledger.fibres, delayLines),
    );
  },
};

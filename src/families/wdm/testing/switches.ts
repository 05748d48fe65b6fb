import { hardwareOf } from '../board/hardware.js';

/** `board.wdmSwitch` for each scheduler that can be stepped, on six channels. */
export const SWITCHES = Object.entries({
  'first-available': { distance: 1 },
  'augment-to-full': { distance: 1, outputSlots: 2 },
  'segment-expanding': { distance: 1, sharedLines: 2 },
  'wdm-concentrator': { distance: 1, sharedLines: 2, isConcentrated: true },
  mpwfpp: { distance: 1, inputSlots: 6, exitSlots: 2 },
  'wdm-islip': { distance: 1, inputSlots: 5 },
  'opcut-basic': { wavelengths: 1, stampBits: 3 },
  'opcut-pipelined': { wavelengths: 1, stampBits: 3, inputSlots: 3 },
  'wdm-opcut-loh': { stampBits: 3 },
  'wopis-rhnn': { wavelengths: 2, middles: 2, innerWavelengths: 4, outputSlots: 1, classes: 2 },
}).map(([design, part]) => ({ design, part: { wavelengths: 3, aheadSlots: 32, ...part } }));

export function hardwareWith(part) {
  const absent = {
    distance: 0,
    inputSlots: 0,
    outputSlots: 0,
    sharedLines: 0,
    stampBits: 0,
    middles: 0,
    innerWavelengths: 0,
  };
  const wdmSwitch = { ...absent, wavelengths: 3, exitSlots: 1, classes: 1, aheadSlots: 32, ...part };
  return hardwareOf({ ports: 6, lineCells: 8, wdmSwitch });
}

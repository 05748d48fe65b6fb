import { randomConversion } from '../conversion.js';

function orderedIntervals(wavelengths, random) {
  let [begin, end] = [0, 0];
  return Array.from({ length: wavelengths }, (_, own) => {
    begin = Math.max(begin, own - random.below(3));
    end = Math.min(wavelengths - 1, Math.max(end, own + random.below(3)));
    return `${begin}-${end}`;
  }).join(' ');
}

/** Parameters and traffic for a design, drawn from `random`. */
export function randomCase(id, random) {
  const from = (least, most) => least + random.below(most - least + 1);
  const [fibres, wavelengths] = [from(2, 4), from(1, 6)];
  const shape = { fibres, wavelengths };
  const shared = { ...shape, conversion: orderedIntervals(wavelengths, random) };
  const lines = {
    ...shape,
    conversion: randomConversion(wavelengths, 0.3, from(0, 999)),
    delaySlots: from(0, 8),
    exitSlots: from(1, 2),
    outputFibres: from(1, 4),
  };
  const opcut = { ports: from(3, 8), rounds: from(1, 3), stampBits: from(2, 6), wiring: from(0, 1) };
  const parameters = {
    'augment-to-full': { ...shape, distance: from(0, 2), delaySlots: from(0, 4) },
    'first-available': shared,
    'segment-expanding': { ...shared, delayLines: from(1, 3) },
    'wdm-concentrator': { ...shared, delayLines: from(1, 3) },
    mpwfpp: lines,
    'wdm-islip': { ...lines, rounds: 24, requests: from(1, 4) },
    'opcut-basic': opcut,
    'opcut-pipelined': { ...opcut, depth: from(1, 4), stages: Number(from(0, 3) === 0) },
    'opcut-adaptive': { ...opcut, loadSlots: 4, holdSlots: 1 },
    'wdm-opcut-loh': {
      fibres: from(2, 3),
      wavelengths: from(1, 3),
      variant: from(0, 3),
      stampBits: from(2, 5),
    },
    'wopis-rhnn': {
      fibres: 3,
      wavelengths: from(1, 3),
      innerWavelengths: 4,
      delayLines: from(1, 2),
      classes: from(1, 4),
    },
  }[id];
  return [parameters, { load: from(6, 10) / 10, burstSlots: from(1, 5), hotspot: from(0, 1) / 2 }];
}

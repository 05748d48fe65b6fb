// A WDM switch as a board describes it, and the schedulers that suit it.
import type { Geometry } from '../../../contract/board.js';
import { InputError, quote, requireInteger, UnmetError } from '../../../kernels/errors.js';
import { resolveSetup, type Setup } from '../../../machines/setup.js';
import { conversionIn } from '../conversion.js';
import type { WdmDesign } from '../design.js';
import { DESIGNS } from '../policies/index.js';
import type { WdmSettings, WdmSwitchPart } from './part.js';

const MOST_CHANNELS = 256;
const MOST_HEADERS = 2 ** 16;

export interface Hardware extends WdmSwitchPart {
  readonly channels: number;
  readonly fibres: number;
  /** The slots in a frame. */
  readonly slots: number;
}

export function hardwareOf({ wdmSwitch, ports, lineCells }: Geometry): Hardware | undefined {
  return (
    wdmSwitch && { ...wdmSwitch, channels: ports, fibres: ports / wdmSwitch.wavelengths, slots: lineCells }
  );
}

/** Whether conversion is limited and is all that stands between an input and an output. */
export function hasConverters({ stampBits, middles }: Hardware): boolean {
  return stampBits === 0 && middles === 0;
}

/** The first is the default. */
function designsFor(hardware: Hardware): string[] {
  const { wavelengths, inputSlots, outputSlots, sharedLines } = hardware;
  if (hardware.hasDepthStages) return ['opcut-adaptive'];
  if (hardware.stampBits > 0) {
    if (wavelengths > 1) return ['wdm-opcut-loh'];
    return [inputSlots > 0 ? 'opcut-pipelined' : 'opcut-basic'];
  }
  if (hardware.middles > 0) return ['wopis-rhnn'];
  if (sharedLines > 0) return [hardware.isConcentrated ? 'wdm-concentrator' : 'segment-expanding'];
  if (inputSlots > 0) return ['wdm-islip', 'mpwfpp'];
  return [outputSlots > 0 ? 'augment-to-full' : 'first-available'];
}

/** The designs' parameters that the hardware fixes. */
function fixedBy(hardware: Hardware): Record<string, number> {
  const { fibres, wavelengths, distance, inputSlots, exitSlots, outputSlots, stampBits } = hardware;
  const { middles, innerWavelengths, classes } = hardware;
  return {
    ...{ fibres, wavelengths, distance, exitSlots, stampBits, middles, innerWavelengths, classes },
    ports: fibres,
    outputFibres: fibres,
    delaySlots: inputSlots + outputSlots,
    delayLines: middles > 0 ? outputSlots + 1 : hardware.sharedLines,
    depth: inputSlots,
    mostDepth: inputSlots,
    ...(hardware.aheadSlots === 0 && { rounds: hardware.rounds }),
  };
}

export interface Scheduler {
  readonly design: WdmDesign;
  readonly setup: Setup;
}

export function schedulerFor(
  hardware: Hardware,
  { design: wanted, parameters = {} }: Partial<WdmSettings> = {},
): Scheduler {
  const ids = designsFor(hardware);
  const design = DESIGNS.find(({ id }) => ids.includes(id) && id === (wanted ?? ids[0]));
  if (!design) throw new UnmetError(`this switch takes ${ids.join(' or ')}, not ${quote(wanted)}`);
  const fixed = Object.entries(fixedBy(hardware)).filter(([name]) =>
    design.parameters.some((spec) => spec.name === name),
  );
  const clash = fixed.find(([name, value]) => name in parameters && parameters[name] !== value);
  if (clash) throw new UnmetError(`the board fixes ${clash[0]} at ${clash[1]}`);
  const setup = resolveSetup(design, { ...parameters, ...Object.fromEntries(fixed) });
  if (setup.table.length === 0) return { design, setup };
  if (hardware.isConcentrated) throw new UnmetError("a concentrator's crosspoints fix its conversion");
  const far = conversionIn(setup).reach.findIndex((set, from) =>
    set.some((to) => Math.abs(to - from) > hardware.distance),
  );
  if (far >= 0)
    throw new UnmetError(
      `conversion takes wavelength ${far} past the board's distance of ${hardware.distance}`,
    );
  return { design, setup };
}

export function vetWdmSwitch(geometry: Geometry): void {
  const hardware = hardwareOf(geometry);
  if (!hardware) return;
  const { channels, wavelengths, inputSlots, outputSlots, sharedLines, stampBits, middles, aheadSlots } =
    hardware;
  requireInteger("a WDM switch's ports", channels, 1, MOST_CHANNELS);
  requireInteger('classes', hardware.classes, 1, middles > 0 ? 8 : 1);
  requireInteger('aheadSlots', aheadSlots, 0, Math.floor(MOST_HEADERS / channels));
  const objections: [boolean, string][] = [
    [!Number.isInteger(hardware.fibres), 'ports counts channels, so it must be a multiple of wavelengths'],
    [
      [inputSlots + stampBits, outputSlots + middles, sharedLines].filter(Boolean).length > 1,
      'packets can wait at the inputs, at the outputs or in shared lines, but in only one of these',
    ],
    [hardware.isConcentrated && sharedLines === 0, 'a concentrator needs sharedLines'],
    [!hasConverters(hardware) && hardware.distance > 0, 'OpCut and a Clos plane have no distance'],
    [stampBits > 0 && inputSlots > 0 && wavelengths > 1, 'only OpCut of one wavelength has inputSlots'],
    [
      hardware.hasDepthStages && (stampBits === 0 || inputSlots === 0),
      'depth stages need stampBits and inputSlots',
    ],
    [
      hardware.hasDepthStages && aheadSlots > 0,
      'a switch with depth stages decides its own slots, so it has no aheadSlots',
    ],
    [
      aheadSlots > 0 && aheadSlots < hardware.slots,
      `aheadSlots must cover a frame's ${hardware.slots} slots; slow the board`,
    ],
  ];
  const objection = objections.find(([holds]) => holds);
  if (objection) throw new InputError(objection[1]);
  schedulerFor(hardware);
}

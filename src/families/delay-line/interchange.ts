// A board whose switches play a table round and round: a time-slot interchange, or a line with known departures.
import { InputError, requireInteger } from '../../kernels/errors.js';
import type { Construction, DelayLineDesign } from './design.js';
import type { Netlist } from './netlist.js';
import { MOST_INTERCHANGE_SLOTS, type InterchangeKind, type InterchangePart } from './part.js';
import { cantor } from './policies/sdl-cantor.js';
import { compressor } from './policies/sdl-compressor.js';
import { flexible } from './policies/sdl-flexible.js';
import { nonOvertaking } from './policies/sdl-non-overtaking.js';
import { sorter } from './policies/sdl-sorter.js';
import { tsiBenes } from './policies/tsi-benes.js';
import { tsiClos } from './policies/tsi-clos.js';
import { tsiDirect } from './policies/tsi-direct.js';

/** Slots of a cycle times inlets of the netlist. */
const MOST_SETTINGS = 2 ** 22;

interface Kind {
  readonly design: DelayLineDesign;
  readonly form?: string;
  /** The option that `scale` stands for, if it has one. */
  readonly scale?: 'scale' | 'subframeSlots';
  readonly isLine?: boolean;
}

const KINDS: Record<InterchangeKind, Kind> = {
  benes: { design: tsiBenes },
  direct: { design: tsiDirect },
  clos: { design: tsiClos, scale: 'subframeSlots' },
  'batcher-banyan': { design: sorter, form: 'batcher-banyan' },
  compressor: { design: compressor, scale: 'scale', isLine: true },
  decompressor: { design: compressor, form: 'decompressor', scale: 'scale', isLine: true },
  'non-overtaking': { design: nonOvertaking, scale: 'scale', isLine: true },
  flexible: { design: flexible, scale: 'scale', isLine: true },
  'flexible-cells': { design: flexible, form: 'cells', isLine: true },
  'flexible-fibres': { design: flexible, form: 'fibres', isLine: true },
  cantor: { design: cantor, isLine: true },
  'cantor-plain': { design: cantor, form: 'plain', isLine: true },
};

export interface Interchange {
  readonly construction: Construction;
  readonly isLine: boolean;
  /** In one cycle. */
  readonly slots: number;
  /** From the start of a cycle to place 0 at the output. */
  readonly latencySlots: number;
  /** How long after a cycle's end its last packet may leave. */
  readonly tailSlots: number;
  /** By switch, how long after the start of a cycle it starts that cycle's table. */
  readonly offsets: readonly number[];
  /** By switch, its loop if it is a cell, or 0. */
  readonly loops: readonly number[];
  /** Of all switches. */
  readonly inlets: number;
}

export function interchangeOf({ kind, slots, maxDelay, scale }: InterchangePart): Interchange {
  if (!Object.hasOwn(KINDS, kind)) throw new InputError('this release does not know its kind of interchange');
  const { design, form, scale: scaleOption, isLine = false } = KINDS[kind];
  requireInteger("the interchange's slots", slots, 2, MOST_INTERCHANGE_SLOTS);
  if (isLine !== maxDelay > 0)
    throw new InputError(`an interchange of the kind ${kind} ${isLine ? 'needs a' : 'has no'} maxDelay`);
  if (scale > 0 && !scaleOption) throw new InputError(`an interchange of the kind ${kind} has no scale`);
  const construction = design.build({
    ...(isLine ? { maxDelay } : { frameSlots: slots }),
    ...(form && { form }),
    ...(scaleOption && scale > 0 && { [scaleOption]: scale }),
  });
  const { netlist, ideal } = construction;
  const inlets = netlist.switches.reduce((count, each) => count + each.inlets.length, 0);
  if (slots * inlets > MOST_SETTINGS)
    throw new InputError(`a cycle of ${slots} slots on ${inlets} inlets has over ${MOST_SETTINGS} settings`);
  const latencySlots = ideal.kind === 'frames' ? ideal.latencySlots : 0;
  const loops = loopsOf(netlist);
  const offsets = isLine ? loops.map(() => 0) : offsetsOf(netlist, loops);
  return {
    construction,
    isLine,
    slots,
    latencySlots,
    tailSlots: latencySlots + maxDelay,
    offsets,
    loops,
    inlets,
  };
}

function loopsOf({ switches, fibres }: Netlist): number[] {
  const fibreTo = new Map(fibres.map((fibre) => [fibre.to, fibre]));
  return switches.map(({ inlets, outlets }) => {
    const fibre = fibreTo.get(inlets[1]);
    return fibre && fibre.from === outlets[1] ? fibre.slots : 0;
  });
}

/** An interchange is a chain, so a cycle reaches a switch by way of the one before and the fibre at inlet 0. */
function offsetsOf({ switches, fibres }: Netlist, loops: readonly number[]): number[] {
  const fibreSlots = new Map(fibres.map(({ to, slots }) => [to, slots]));
  let offset = 0;
  return switches.map(
    ({ inlets }, index) => (offset += (index > 0 ? loops[index - 1] : 0) + (fibreSlots.get(inlets[0]) ?? 0)),
  );
}

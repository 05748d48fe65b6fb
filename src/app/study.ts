// One point of a study of slot-by-slot schedulers: independent runs at one load, with 95% confidence intervals.
import { isCalled } from '../contract/catalogue.js';
import { loadDesigns } from '../families/index.js';
import { mean } from '../kernels/arrays.js';
import { InputError, quote } from '../kernels/errors.js';
import type { MachineDesign } from '../machines/design.js';
import { resolveSetup } from '../machines/setup.js';

export interface Contender {
  /** As the user wrote it, such as islip:rounds=1. */
  readonly name: string;
  readonly id: string;
  readonly parameters: Record<string, number | string>;
}

export interface StudyPoint {
  readonly contender: Contender;
  readonly load: number;
  readonly pattern: string;
  readonly slots: number;
  readonly runs: number;
  readonly seed: number;
}

export type StudyRow = {
  scheduler: string;
  load: number;
  offeredLoad: number;
  throughput: number;
  /** Half the width of the interval. */
  throughputMargin: number;
  meanDelaySlots: number | null;
  delayMarginSlots: number | null;
  /** It carried less than it was offered, so its delay tells only how long the run was or how large its memory. */
  saturated: boolean;
  violations: number;
};

/** The independent checker is slow, so it follows a short run of its own at each point. */
const CHECKED_PORT_SLOTS = 4000;
const WARM_UP_SHARE = 0.2;

/** Student's t for 95%, by degrees of freedom from 1. */
const STUDENT = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262];

export function marginOf(samples: readonly number[]): number {
  const [centre, freedom] = [mean(samples), samples.length - 1];
  const variance = samples.reduce((total, sample) => total + (sample - centre) ** 2, 0) / freedom;
  return (
    (STUDENT.at(freedom - 1) ?? 1.96 + 2.373 / freedom + 3.1 / freedom ** 2) *
    Math.sqrt(variance / samples.length)
  );
}

async function findSwitch(name: string): Promise<MachineDesign & Required<Pick<MachineDesign, 'study'>>> {
  const found = (await loadDesigns(name)).find((design) => isCalled(design, name));
  if (found?.isSwitch && found.study) return { ...found, study: found.study };
  const ids = (await loadDesigns()).flatMap(({ id, isSwitch }) => (isSwitch ? id : []));
  throw new InputError(`there is no scheduler ${quote(name)}; there are ${ids.join(', ')}`);
}

/** Reads `id:name=value:name=value`. */
export async function contenderOf(name: string, ports: number): Promise<Contender> {
  const [given, ...settings] = name.split(':');
  const design = await findSwitch(given);
  const entries = settings.map((setting): [string, number | string] => {
    const [, key, value] = /^(\w+)=(.+)$/.exec(setting) ?? [];
    if (!key || key === 'ports')
      throw new InputError(`${quote(setting)} must be name=value, for a parameter other than ports`);
    return [key, /^\d+$/.test(value) ? Number(value) : value];
  });
  const parameters = { ...Object.fromEntries(entries), ports };
  resolveSetup(design, parameters);
  return { name, id: design.id, parameters };
}

/** Every scheduler meets the same seeds, and so the same cells. */
export async function studyPoint({
  contender,
  load,
  pattern,
  slots,
  runs,
  seed,
}: StudyPoint): Promise<StudyRow> {
  const { name, id, parameters } = contender;
  const { study } = await findSwitch(id);
  const { violation } = study(parameters, {
    pattern,
    load,
    seed,
    slots: Math.ceil(CHECKED_PORT_SLOTS / Number(parameters.ports)),
  });
  const results = Array.from({ length: runs }, (_, index) =>
    study(parameters, {
      pattern,
      load,
      slots,
      warmUpSlots: Math.floor(WARM_UP_SHARE * slots),
      seed: (seed + index) >>> 0,
      check: false,
    }),
  );
  const [offered, carried] = [
    results.map((each) => each.offeredLoad),
    results.map((each) => each.throughput),
  ];
  const delays = results.flatMap(({ meanDelaySlots }) => meanDelaySlots ?? []);
  return {
    scheduler: name,
    load,
    offeredLoad: mean(offered),
    throughput: mean(carried),
    throughputMargin: marginOf(carried),
    meanDelaySlots: delays.length > 0 ? mean(delays) : null,
    delayMarginSlots: delays.length > 1 ? marginOf(delays) : null,
    saturated: mean(carried) < 0.99 * mean(offered),
    violations: Number(violation !== null),
  };
}

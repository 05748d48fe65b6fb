// The configurations that `heddle init` can start from.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, isAbsolute, relative } from 'node:path';
import { emulatorOptions, type TrafficChoice } from '../../app/emulation.js';
import { DEFAULT_LOAD } from '../../app/replay.js';
import { parseConfig } from '../../config/load.js';
import { opticalTemplate, type OpticalSwitch } from '../../config/optical-template.js';
import { readingKeys } from '../../config/reading.js';
import { quantity, scalar, UNITS } from '../../config/template.js';
import type { JsonOption } from '../../contract/flags.js';
import { InputError, quote } from '../../kernels/errors.js';
import { parseLinkAddress } from '../../link/address.js';
import { rateOfValue } from '../../traffic/amounts.js';
import { readTrafficFile } from '../../traffic/read.js';
import { notesOn } from '../../traffic/traffic-file.js';
import { remark } from './output.js';
import { shippedPath } from './shipped.js';

export interface InitOptions
  extends JsonOption, TrafficChoice, Partial<Pick<OpticalSwitch, 'lineRate' | 'reconfig' | 'frame'>> {
  readonly name: string;
  readonly link?: string;
  readonly cell?: number;
  readonly template?: string;
  readonly templates?: boolean;
}

const OPTICAL_LINK = 'tcp://127.0.0.1:7420';
const OWN_TEMPLATES = {
  optical:
    'A plain optical circuit switch with no speedup. The options for its ports, rate and traffic fill it in.',
  'serial-board': 'A 16-port circuit switch with some speedup, on a serial link. This is the default.',
};

/** Every shipped board is a template too. The comment at its top says what it is. */
export function templates(): { name: string; summary: string; text?: string }[] {
  const files = readdirSync(shippedPath('board-configs')).filter((file) => file.endsWith('.yaml'));
  const shipped = files.sort().map((file) => {
    const text = readFileSync(shippedPath(`board-configs/${file}`), 'utf8').replace(
      /^# yaml-language-server.*\n/,
      '',
    );
    const comment = /^(# .*\n)*/.exec(text)?.[0].replace(/^# /gm, '').replaceAll('\n', ' ') ?? '';
    return { name: file.replace(/\.yaml$/, ''), summary: comment.split(/(?<=\.) /)[0], text };
  });
  return [...Object.entries(OWN_TEMPLATES).map(([name, summary]) => ({ name, summary })), ...shipped];
}

export function shippedText(template: string | undefined, { name, link }: InitOptions): string | undefined {
  if (link !== undefined) parseLinkAddress(link);
  const found = templates().find((each) => each.name === template);
  if (template !== undefined && !found)
    throw new InputError(`there is no template ${quote(template)}; "heddle init --templates" lists them`);
  const named = found?.text?.replace(/^name: .*/m, () => `name: ${scalar(name)}`);
  return link === undefined ? named : named?.replace(/^link: .*/m, () => `link: ${scalar(link)}`);
}

/** A traffic file gives the ports and their names, and is replayed at its own rates if it states them. */
export function opticalText(path: string, options: InitOptions): string {
  const {
    name,
    link = OPTICAL_LINK,
    lineRate = 100e9,
    reconfig = 30e3,
    cell = 1500,
    load,
    unit,
    seed,
  } = options;
  const file = options.traffic === undefined ? undefined : readTrafficFile(options.traffic, options);
  if (file) notesOn(file).forEach(remark);
  const knowsRates = file && typeof rateOfValue(file, options) === 'number';
  const times = Object.entries({ interval: options.interval, window: options.window }).map(
    ([key, time]) => [key, time && quantity(time, UNITS.time)] as const,
  );
  const traffic = {
    file:
      options.traffic &&
      (isAbsolute(options.traffic) ? options.traffic : relative(dirname(path), options.traffic)),
    ...(file && Object.fromEntries(Object.entries(options).filter(([key]) => key in readingKeys))),
    ...Object.fromEntries(times),
    unit,
    ...(load === undefined && (knowsRates || options.ownRates)
      ? { ownRates: true }
      : { load: load ?? DEFAULT_LOAD }),
  };
  const { ports = 32, frame = Math.max(10e6, 20 * reconfig) } = options;
  const board = { ports: file?.ports ?? ports, portNames: file?.names, lineRate, reconfig, frame, cell };
  const text = opticalTemplate({ name, link }, board, { seed, traffic });
  // Nothing is written that would then be refused.
  emulatorOptions(parseConfig(path, text));
  return text;
}

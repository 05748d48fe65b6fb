import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { controlSettings } from '../app/from-config.js';
import { probeBoard } from '../app/probe-board.js';
import { parseConfig } from '../config/load.js';
import { boardName } from '../config/schema.js';
import { configTemplate, type TemplateFacts } from '../config/template.js';
import { bitsPerSecond, bytes, JSON_FLAG, nanoseconds, type JsonOption } from '../contract/flags.js';
import { Decider } from '../controller/decider.js';
import { loadParts, PARTS } from '../families/index.js';
import { InputError, quote, UnmetError } from '../kernels/errors.js';
import { printable } from '../kernels/text.js';
import { parseLinkAddress } from '../link/address.js';
import { dialerFor } from '../link/dial.js';
import { hanging } from './support/layout.js';
import { print, remark, writeOutput } from './support/output.js';
import { addTrafficOptions } from './support/read-options.js';
import { opticalText, shippedText, templates, type InitOptions } from './support/templates.js';

const EMULATED_LINK = 'serial:heddle.tty?baud=921600';

export function define(command: Command): void {
  command
    .argument('[file]', 'where to; it is never overwritten', 'heddle.yaml')
    .option('--name <name>', "the board's name in topics", 'board')
    .option('--template <name>', 'optical, line-cards, or another of --templates')
    .option('--templates', 'list the templates')
    .option('--link <url>', 'where the board is; with no template, ask it for its geometry')
    .option(
      '--cell <size>',
      "the size of the board's cells, which it does not tell (default: 64B; 1500B for optical)",
      bytes,
    )
    .option(...JSON_FLAG)
    .optionsGroup('For the optical template, which these imply:')
    .option('--line-rate <rate>', 'of each port (default: 100G)', bitsPerSecond)
    .option('--reconfig <time>', 'the reconfiguration delay (default: 30us)', nanoseconds)
    .option('--frame <time>', 'default: 10ms, or 20 times --reconfig if that is more', nanoseconds);
  addTrafficOptions(command).action(async (file: string, options: InitOptions) => {
    if (options.templates) listTemplates(options);
    else await init(file, options);
  });
}

function listTemplates(options: JsonOption): void {
  const list = templates().map(({ name, summary }) => ({ name, summary }));
  print(options, list, () => hanging(list.map(({ name, summary }) => [name, summary])));
}

async function init(file: string, options: InitOptions): Promise<void> {
  const { name, link, cell, lineRate, reconfig, frame, ports, traffic, load } = options;
  if (!boardName.safeParse(name).success)
    throw new InputError('--name takes up to 64 letters, digits, _, . or -');
  if (existsSync(file)) throw new UnmetError(`${file} exists, and was left alone`);
  const isFilledIn = (lineRate ?? reconfig ?? frame ?? ports ?? traffic ?? load) !== undefined;
  const { template = isFilledIn ? 'optical' : undefined } = options;
  if (isFilledIn && template !== 'optical')
    throw new InputError(
      'only the optical template takes ports, rates, times and traffic; edit the others by hand',
    );
  const board =
    link === undefined || template !== undefined
      ? undefined
      : { ...(await ask(link)), cellBytes: cell ?? 64 };
  await loadParts(PARTS.filter((part) => part.template));
  const text =
    template === 'optical'
      ? opticalText(file, options)
      : (shippedText(template, options) ?? configTemplate({ name, link: link ?? EMULATED_LINK, board }));
  writeOutput(file, text, 'wx');
  const result = board && new Decider().commission(board, controlSettings(parseConfig(file, text)));
  if (result?.kind === 'refused') remark(`edit it before you run it: ${result.reason}`);
  const next = `heddle ${board ? 'run' : 'demo'} --config ${file}`;
  const about = board ? ` for ${quote(board.identity)}, with ${board.geometry.ports} ports` : '';
  const others =
    (board ?? template)
      ? ''
      : '\nFor another kind of board, such as a plain optical switch, see: heddle init --templates';
  print(
    options,
    { file, name, identity: board?.identity, geometry: board?.geometry },
    () => printable(`Wrote ${file}${about}. Next: ${next}`) + others,
  );
}

async function ask(link: string): Promise<Omit<NonNullable<TemplateFacts['board']>, 'cellBytes'>> {
  const address = parseLinkAddress(link);
  return probeBoard(dialerFor(address));
}

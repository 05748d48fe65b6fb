import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { controlSettings } from '../app/from-config.js';
import { probeBoard } from '../app/probe-board.js';
import { parseConfig } from '../config/load.js';
import { boardName } from '../config/schema.js';
import { configTemplate, type TemplateFacts } from '../config/template.js';
import { JSON_FLAG, requireQuantity, type JsonOption } from '../contract/flags.js';
import { size } from '../contract/units.js';
import { Decider } from '../controller/decider.js';
import { loadParts, PARTS } from '../families/index.js';
import { InputError, quote, UnmetError } from '../kernels/errors.js';
import { printable } from '../kernels/text.js';
import { parseLinkAddress } from '../link/address.js';
import { dialerFor } from '../link/dial.js';
import { print, writeOutput } from './support/output.js';

interface InitOptions extends JsonOption {
  readonly name: string;
  readonly link?: string;
  readonly cell: string;
}

const EMULATED_LINK = 'serial:heddle.tty?baud=921600';

export function define(command: Command): void {
  command
    .argument('[file]', 'where to; it is never overwritten', 'heddle.yaml')
    .option('--name <name>', "the board's name in topics", 'board')
    .option('--link <url>', 'ask the board there for its geometry')
    .option('--cell <size>', "the size of that board's cells, which it does not tell", '64B')
    .option(...JSON_FLAG)
    .action(init);
}

async function init(file: string, options: InitOptions): Promise<void> {
  const { name, link } = options;
  const cellBytes = requireQuantity('--cell', options.cell, size, 'a size such as 64B');
  if (!boardName.safeParse(name).success)
    throw new InputError('--name takes up to 64 letters, digits, _, . or -');
  if (existsSync(file)) throw new UnmetError(`${file} exists, and was left alone`);
  const board = link === undefined ? undefined : { ...(await ask(link)), cellBytes };
  await loadParts(PARTS.filter(({ template }) => template));
  const text = configTemplate({ name, link: link ?? EMULATED_LINK, board });
  writeOutput(file, text, 'wx');
  const result = board && new Decider().commission(board, controlSettings(parseConfig(file, text)));
  if (result?.kind === 'refused')
    console.error(`heddle: edit it before you run it: ${printable(result.reason)}`);
  const next = `heddle ${board ? 'run' : 'demo'} --config ${file}`;
  const about = board ? ` for ${quote(board.identity)}, with ${board.geometry.ports} ports` : '';
  print(options, { file, name, identity: board?.identity, geometry: board?.geometry }, () =>
    printable(`Wrote ${file}${about}. Next: ${next}`),
  );
}

async function ask(link: string): Promise<Omit<NonNullable<TemplateFacts['board']>, 'cellBytes'>> {
  const address = parseLinkAddress(link);
  return probeBoard(dialerFor(address));
}

import { existsSync, writeFileSync } from 'node:fs';
import type { Command } from 'commander';
import { controlSettings } from '../app/from-config.js';
import { parseConfig } from '../config/load.js';
import { boardName } from '../config/schema.js';
import { configTemplate, type TemplateFacts } from '../config/template.js';
import { size } from '../contract/units.js';
import { Decider } from '../controller/decider.js';
import { InputError, quote, UnmetError } from '../kernels/errors.js';
import { parseLinkAddress } from '../link/address.js';
import { DUTIES } from '../families/catalogue.js';
import { explainFileError } from '../traffic/text-file.js';
import { JSON_FLAG, print, printable, type JsonOption } from './support/output.js';

interface InitOptions extends JsonOption {
  readonly name: string;
  readonly link?: string;
  readonly cell: string;
}

const EMULATED_LINK = 'serial:heddle.tty?baud=921600';

export function addInit(program: Command): void {
  program
    .command('init')
    .description('write a commented configuration')
    .argument('[file]', 'where to; it is never overwritten', 'heddle.yaml')
    .option('--name <name>', "the board's name in topics", 'board')
    .option('--link <url>', 'ask the board there for its geometry')
    .option('--cell <size>', "the size of that board's cells, which it does not tell", '64B')
    .option(...JSON_FLAG)
    .action(init);
}

async function init(file: string, options: InitOptions): Promise<void> {
  const { name, link } = options;
  const cellBytes = size.safeParse(options.cell).data;
  if (!cellBytes) throw new InputError(`--cell must be a size such as 64B, not ${quote(options.cell)}`);
  if (!boardName.safeParse(name).success)
    throw new InputError('--name takes up to 64 letters, digits, _, . or -');
  if (existsSync(file)) throw new UnmetError(`${file} exists, and was left alone`);
  const board = link === undefined ? undefined : { ...(await ask(link)), cellBytes };
  const text = configTemplate({ name, link: link ?? EMULATED_LINK, board });
  try {
    writeFileSync(file, text, { flag: 'wx' });
  } catch (error) {
    throw new InputError(`cannot write ${file}: ${explainFileError(error)}`);
  }
  const verdict = board && new Decider(DUTIES).commission(board, controlSettings(parseConfig(file, text)));
  if (verdict?.kind === 'refused')
    console.error(`heddle: edit it before you run it: ${printable(verdict.reason)}`);
  const next = `heddle ${board ? 'run' : 'demo'} --config ${file}`;
  const about = board ? ` for ${quote(board.identity)}, with ${board.geometry.ports} ports` : '';
  print(options, { file, name, identity: board?.identity, geometry: board?.geometry }, () =>
    printable(`Wrote ${file}${about}. Next: ${next}`),
  );
}

async function ask(link: string): Promise<Omit<NonNullable<TemplateFacts['board']>, 'cellBytes'>> {
  const address = parseLinkAddress(link);
  // Loaded late, because serialport is native.
  const [{ probeBoard }, { dialerFor }] = await Promise.all([
    import('../app/probe-board.js'),
    import('../link/dial.js'),
  ]);
  return probeBoard(dialerFor(address));
}

// Ports in a terminal: by number, and by name where they have one.
import type { OnePort, PortFigures } from '../../contract/traffic-figures.js';
import { InputError, quote } from '../../kernels/errors.js';
import { table } from '../../kernels/text.js';

export type PortNames = readonly string[] | undefined;

const MOST_NAMES_SHOWN = 12;

export function portText(port: number | string, names: PortNames): string {
  const name = names?.[Number(port)];
  return name === undefined ? String(port) : `${port} (${name})`;
}

/** The port of this name or number. Where digits could be either, they are a number only in the form `port=3`. */
export function portCalled(word: string, isExplicit: boolean, names: readonly string[]): number {
  const named = names.indexOf(word);
  const numbered = /^\d+$/.test(word) && (named < 0 || Number(word) < names.length) ? Number(word) : -1;
  if (named < 0 && numbered < 0) {
    const some = names.slice(0, MOST_NAMES_SHOWN).join(', ') + (names.length > MOST_NAMES_SHOWN ? ', …' : '');
    throw new InputError(
      `there is no port ${quote(word)}; give a number from 0 to ${names.length - 1}, or one of ${some}`,
    );
  }
  if (numbered < 0) return named;
  if (named < 0 || named === numbered || isExplicit) return numbered;
  throw new InputError(
    `${word} is the number of one port and the name of port ${named}; give the number with its argument's name, as in port=${named}`,
  );
}

export function portTable({ inputs, outputs }: PortFigures, names: PortNames): string {
  const cellsOf = ({ utilisationPercent, lossPercent, backlogMilliseconds }: OnePort): string[] => [
    utilisationPercent.toFixed(1),
    lossPercent.toFixed(2),
    backlogMilliseconds.toFixed(2),
  ];
  const header = ['in', 'out'].flatMap((side) => [`${side}: use %`, 'loss %', 'backlog ms']);
  return table(
    ['port', ...(names ? ['name'] : []), ...header],
    inputs.map((input, port) => [
      port,
      ...(names ? [names[port]] : []),
      ...cellsOf(input),
      ...cellsOf(outputs[port]),
    ]),
  );
}

import type { Command } from 'commander';
import {
  FlagError,
  JSON_FLAG,
  lineOf,
  positiveNumber,
  wholeNumber,
  type JsonOption,
} from '../../contract/flags.js';
import type { Terminal } from '../../contract/question.js';
import { InputError } from '../../kernels/errors.js';
import { table } from '../../kernels/text.js';
import type { Ideal } from './design.js';
import { drawNetlist } from './drawing.js';
import { designDelayLine, type DelayLine, type DelayLineOptions } from './library.js';
import type { Netlist } from './netlist.js';
import { DESIGNS } from './policies/index.js';
import { fibreMetres, GROUP_INDEX } from './sizing.js';

interface SizeOptions extends DelayLineOptions, JsonOption {
  readonly lineRate: string;
  readonly cell: string;
  readonly groupIndex: number;
  readonly netlist?: boolean;
  readonly svg?: string;
}

export function addQuestion(question: Command, terminal: Terminal): void {
  question
    .command('delay-line')
    .description('the switches and fibre of an optical queue, delay line or time-slot interchange')
    .argument('<id>', DESIGNS.map(({ id }) => id).join(', '))
    .option('--buffer <packets>', 'what a queue must hold', wholeNumber(1))
    .option('--inputs <count>', 'of a multiplexer or priority queue', wholeNumber(1))
    .option('--ports <count>', 'of a switch', wholeNumber(1))
    .option('--frame-slots <slots>', 'of an interchange or sorter', wholeNumber(1))
    .option('--subframe-slots <slots>', 'of tsi-clos', wholeNumber(1))
    .option('--max-delay <slots>', 'of a line with known departures', wholeNumber(1))
    .option('--longest-burst <cells>', 'of sdl-burst-mux', wholeNumber(1))
    .option(
      '--accepted <count>',
      'the arrivals a slot that an output of a Knockout switch takes',
      wholeNumber(1),
    )
    .option('--fibres <slots,…>', 'your own loops, in place of --buffer', lengths)
    .option('--planes <count>', 'of sdl-cantor', wholeNumber(1))
    .option('--form <name>', 'where a construction has several')
    .option('--scale <factor>', 'of the middle stage, in a three-stage form', wholeNumber(1))
    .option('--force', "build it even if the fibres or planes break the construction's condition")
    .option('--line-rate <rate>', 'with --cell, the length of a slot', '10Gbps')
    .option('--cell <size>', 'with its guard band', '64B')
    .option('--group-index <ratio>', "the fibre's", positiveNumber(10), GROUP_INDEX)
    .option('--netlist', 'list every switch and what feeds it; JSON always does')
    .option('--svg <file>', 'draw it')
    .option(...JSON_FLAG)
    .action(sizeDelayLine.bind(undefined, terminal));
}

function lengths(text: string): number[] {
  if (/^\d\w*(,\d\w*)*$/.test(text)) return text.split(',').map(wholeNumber());
  throw new FlagError('Expected lengths in slots, such as 1,2,3.');
}

function sizeDelayLine(terminal: Terminal, id: string, given: SizeOptions): void {
  const { lineRate, cell, groupIndex, netlist: isListed, svg, json, ...options } = given;
  const { slotNs } = lineOf(lineRate, cell);
  const metres = (slots: number): number => Number(fibreMetres(slots, slotNs, groupIndex).toFixed(3));
  const { ideal, parts, netlist } = designWithFlags(id, options);
  const fibreLengths = parts.fibreLengths.map((each) => ({ ...each, metres: metres(each.slots) }));
  const title = `${id}: ${promiseText(ideal)}`;
  if (svg !== undefined) terminal.writeOutput(svg, drawNetlist(title, netlist));
  const priced = { ...parts, fibreMetres: metres(parts.fibreSlots), fibreLengths };
  terminal.print({ json }, { id, ideal, slotNs, parts: priced, netlist }, () =>
    [
      `${title}\nswitches: ${parts.switches}, with ${parts.ports} ports\n` +
        `fibre: ${parts.fibreSlots} slots of ${Number(slotNs.toPrecision(6))} ns, or ${priced.fibreMetres} m`,
      table(
        ['switch', 'count'],
        parts.switchSizes.map(({ inlets, outlets, count }) => [`${inlets}×${outlets}`, count]),
      ),
      table(
        ['fibre slots', 'metres', 'count'],
        fibreLengths.map((each) => [each.slots, each.metres.toFixed(3), each.count]),
      ),
      ...(isListed ? [netlistText(netlist)] : []),
    ].join('\n\n'),
  );
}

/** A complaint about an option names the flag that sets it. */
function designWithFlags(id: string, options: DelayLineOptions): DelayLine {
  try {
    return designDelayLine(id, options);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const flag = (name: string): string =>
      `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    const unknown = (_: string, names: string): string =>
      `${id} takes only ${names.split(', ').map(flag).join(', ')}`;
    throw new InputError(
      error.message
        .replace(/(?<=^|; )\w+(?=: )/g, flag)
        .replace(/unknown key; expected one of ([\w, ]+)/g, unknown),
    );
  }
}

function promiseText(ideal: Ideal): string {
  if (ideal.kind === 'line') return `delays of ${ideal.leastDelay} to ${ideal.maxDelay} slots`;
  if (ideal.kind === 'frames')
    return `frames of ${ideal.frameSlots} slots, ${ideal.latencySlots} slots later`;
  return `a buffer of ${ideal.buffer}`;
}

function netlistText({ inputs, outputs, losses, switches, fibres }: Netlist): string {
  const names = new Map(inputs.map((link, input) => [link, `in ${input}`]));
  switches.forEach(({ outlets }, index) => {
    outlets.forEach((link, outlet) => names.set(link, `${index}.${outlet}`));
  });
  for (const { from, to, slots } of fibres) names.set(to, `${names.get(from) ?? ''} +${slots}`);
  const named = (links: readonly number[]): string => links.map((link) => names.get(link)).join(', ');
  const rows = switches.map(({ name, inlets, outlets }, index) => [
    index,
    name,
    `${inlets.length}×${outlets.length}`,
    named(inlets),
  ]);
  return [
    table(['switch', 'name', 'size', 'fed by (switch.outlet +fibre slots)'], rows),
    `outputs: ${named(outputs)}`,
    ...(losses.length > 0 ? [`losses: ${named(losses)}`] : []),
  ].join('\n');
}

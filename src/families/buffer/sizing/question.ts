import type { Command } from 'commander';
import {
  bitsPerSecond,
  bytes,
  inUnits,
  JSON_FLAG,
  nanoseconds,
  wholeNumber,
  type JsonOption,
} from '../../../contract/flags.js';
import type { Terminal } from '../../../contract/question.js';
import { duration, size as sizeUnit } from '../../../contract/units.js';
import { InputError, quote, UnmetError } from '../../../kernels/errors.js';
import { approximate, readTime } from '../../../kernels/spelling.js';
import { cellText, printable, table } from '../../../kernels/text.js';
import { sizeBuffer, type BufferAnswer, type SizedBuffer } from './buffer.js';
import { MEMORY_PARTS } from './memories.js';
import { powerOfTwoFrom } from './rates.js';

interface SizeBufferOptions extends JsonOption {
  readonly lineRate?: number;
  readonly queues?: number;
  readonly part?: string;
  readonly access?: number;
  readonly banks?: number;
  readonly roundTrip?: number;
  readonly tcpFlows?: number;
  readonly cell?: number;
  readonly sram?: number;
  readonly latency?: number;
  readonly parts?: boolean;
  readonly write?: string;
  readonly design?: string;
}

export function addQuestion(size: Command, terminal: Terminal): void {
  size
    .command('buffer')
    .alias('buffer-sizing')
    .description('the SRAM and latency of every packet buffer design, and which fit')
    .option('--line-rate <rate>', 'such as 100Gbps', bitsPerSecond)
    .option('--queues <count>', 'the queues or flows', wholeNumber(1))
    .option('--part <id>', 'a DRAM from --parts')
    .option(
      '--access <time>',
      "the DRAM's random access time with refresh, such as 55.2ns",
      accessNanoseconds,
    )
    .option(
      '--banks <count>',
      "the DRAMs or banks that can be busy at once (default: the part's, or 8)",
      wholeNumber(1),
    )
    .option('--round-trip <time>', 'the traffic that the DRAM must hold (default: 200ms)', nanoseconds)
    .option('--tcp-flows <count>', 'divide that capacity by the square root of this', wholeNumber(1))
    .option('--cell <size>', 'for the designs that work in cells (default: 64B)', bytes)
    .option(
      '--sram <size>',
      'the budget for the tail and head together',
      inUnits(sizeUnit, 'a size such as 2MiB', 0),
    )
    .option(
      '--latency <time>',
      'the budget from a request to its data',
      inUnits(duration, 'a time such as 20us', 0),
    )
    .option('--parts', 'list the memory parts instead')
    .option('--write <file>', 'save the recommended design as a new board configuration')
    .option('--design <id>', 'with --write, save this row instead')
    .option(...JSON_FLAG)
    .action((options: SizeBufferOptions) => {
      if (options.parts) terminal.print(options, MEMORY_PARTS, partsText);
      else sizeOne(terminal, options);
    });
}

/** Data sheets give fractions of a nanosecond, which other times do not allow. */
function accessNanoseconds(text: string): number {
  return approximate(readTime(text)) ?? inUnits(duration, 'a time such as 55.2ns')(text);
}

function sizeOne(terminal: Terminal, options: SizeBufferOptions): void {
  const { lineRate, queues, part, banks, tcpFlows, roundTrip, sram, write } = options;
  if (lineRate === undefined || queues === undefined)
    throw new InputError('give --line-rate and --queues, or --parts');
  if (part === undefined && options.access === undefined)
    throw new InputError('give --part or --access; --parts lists the parts');
  if (options.design !== undefined && write === undefined)
    throw new InputError('--design names the row to save; add --write');
  const answer = sizeBuffer({
    lineRateGbps: lineRate / 1e9,
    queues,
    part,
    accessNs: options.access,
    banks,
    roundTripMs: roundTrip === undefined ? undefined : roundTrip / 1e6,
    tcpFlows,
    cellBytes: options.cell,
    sramBytes: sram,
    latencyNs: options.latency,
  });
  const saved = write === undefined ? undefined : rowToSave(answer, options.design);
  if (saved && write !== undefined)
    terminal.writeOutput(write, configText(saved, lineRate, answer.cellBytes, sram), 'wx');
  const savedLine = saved ? `\nSaved ${saved.name} in ${printable(write ?? '')}` : '';
  terminal.print(
    options,
    { ...answer, ...(saved && { saved: saved.name }) },
    () => answerText(answer) + savedLine,
  );
  if (answer.recommended === null) terminal.fail();
}

/** An id with several rows means the smallest of them that fits. */
function rowToSave({ designs, recommended }: BufferAnswer, id: string | undefined): SizedBuffer | undefined {
  if (id === undefined) return designs.find(({ name }) => name === recommended);
  const row = designs
    .filter(({ name, design }) => name === id || design === id)
    .sort((a, b) => Number(b.fits) - Number(a.fits) || a.sramBytes - b.sramBytes)
    .at(0);
  if (!row)
    throw new InputError(
      `--design must be one of ${designs.map(({ name }) => name).join(', ')}, not ${quote(id)}`,
    );
  if (!row.fits) throw new UnmetError(refusalText(row));
  return row;
}

function configText(row: SizedBuffer, lineRate: number, cellBytes: number, sramBudget?: number): string {
  const latency =
    row.latencyNs === null ? 'no bound on latency' : `a latency of ${cellText(row.latencyNs)} ns`;
  return `# Written by "heddle size buffer".
# ${row.name} has a tail of ${cellText(row.tailBytes)} bytes, a head of ${cellText(row.headBytes)} bytes, and ${latency}.
version: 1
name: buffer
link: tcp://127.0.0.1:7410 # where the board, or "heddle emulate", listens
board:
  ports: 1
  lineRate: ${lineRate / 1e9}Gbps
  cell: ${cellBytes}B
  frame: 20ms
  queue: 1MB
  supervised:
    sram: ${sizeText(sramBudget ?? powerOfTwoFrom(row.sramBytes))} # ${sramBudget === undefined ? 'enough for the design' : 'the budget'}
control:
  supervised:
    design: ${row.design}
    parameters: { ${parametersText(row)} }
`;
}

/** A configuration's numbers have at most twelve digits. */
function sizeText(count: number): string {
  return count < 1e12 ? `${count}B` : `${Math.ceil(count / 1000)}kB`;
}

function parametersText({ parameters }: SizedBuffer): string {
  return Object.entries(parameters)
    .map(([name, value]) => `${name}: ${value}`)
    .join(', ');
}

function refusalText({ name, reasons }: SizedBuffer): string {
  return `${name} does not fit: ${reasons.join(', and ')}`;
}

function answerText({ needs, dram, designs, recommended }: BufferAnswer): string {
  const hasBudget = designs[0].mostQueues !== null;
  const header = ['design', 'tail B', 'head B', 'SRAM B', 'latency µs', 'order', 'proven', 'rests on'];
  const rows = designs.map((each) => [
    each.name,
    each.tailBytes,
    each.headBytes,
    each.sramBytes,
    each.latencyNs === null ? null : (each.latencyNs / 1000).toFixed(2),
    each.order,
    each.isProven ? 'yes' : 'no',
    each.evidence,
    ...(hasBudget ? [each.fits ? 'yes' : 'no', each.mostQueues] : []),
    [...(each.padsPackets ? ['pads packets'] : []), ...(each.strandsDram ? ['strands DRAM'] : [])].join(', '),
  ]);
  const best = designs.find(({ name }) => name === recommended);
  return [
    `The line needs ${cellText(needs.bandwidthGbps)} Gb/s, ${cellText(needs.capacityBytes)} bytes and an access every ${cellText(needs.accessNs)} ns.`,
    `The DRAM has ${dram.banks} ${dram.banks === 1 ? 'bank' : 'banks'} and takes ${dram.accessNs.toFixed(1)} ns, ` +
      `so a full block is ${cellText(dram.fullBlockBytes)} bytes.`,
    '',
    table([...header, ...(hasBudget ? ['fits', 'most queues'] : []), 'drawbacks'], rows),
    '',
    ...designs.filter(({ fits }) => !fits).map(refusalText),
    best ? `Recommended: ${best.name} (${parametersText(best)})` : 'Nothing fits.',
    ...(best && !best.isProven ? [`Its sizes are not proven. They rest on ${best.restsOn}.`] : []),
  ].join('\n');
}

function partsText(): string {
  return table(
    ['part', 'kind', 'access ns', 'banks', 'Mbit a chip', 'pins', 'MHz', 'burst', 'Gb/s a pin'],
    MEMORY_PARTS.map((part) => [
      part.id,
      part.kind,
      part.accessNs,
      part.banks,
      part.chipMbit,
      [...new Set(part.chipPins)].join(' to '),
      part.clockMHz,
      part.burstWords,
      part.pinGbps,
    ]),
  );
}

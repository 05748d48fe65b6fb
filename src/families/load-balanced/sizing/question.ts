import type { Command } from 'commander';
import { JSON_FLAG, requireQuantity, wholeNumber, type JsonOption } from '../../../contract/flags.js';
import type { Terminal } from '../../../contract/question.js';
import { bitRate } from '../../../contract/units.js';
import { listing } from '../../../kernels/text.js';
import { sizeRouter, type RouterAnswer } from './router.js';

interface RouterOptions extends JsonOption {
  readonly groups: number;
  readonly cardsPerGroup: number;
  readonly lineRate: string;
  readonly serialRate: string;
  readonly baud?: number;
}

export function addQuestion(question: Command, terminal: Terminal): void {
  question
    .command('router')
    .alias('lb-sizing')
    .description('the MEMS switches, crossbars, memories and transfer times of a load-balanced router')
    .requiredOption('--groups <count>', 'the racks', wholeNumber(1))
    .requiredOption('--cards-per-group <count>', 'the card slots of a rack', wholeNumber(1))
    .option('--line-rate <rate>', "a card's rate", '160Gbps')
    .option('--serial-rate <rate>', "a crossbar slice's rate", '10Gbps')
    .option('--baud <rate>', 'of the link that carries the tables (default: 921600)', wholeNumber(1))
    .option(...JSON_FLAG)
    .action((options: RouterOptions) => {
      const { groups, cardsPerGroup, baud } = options;
      const lineRateGbps = gigabits('--line-rate', options.lineRate);
      const serialGbps = gigabits('--serial-rate', options.serialRate);
      const answer = sizeRouter({ groups, cardsPerGroup, lineRateGbps, serialGbps, baud });
      terminal.print(options, answer, () => answerText(answer));
    });
}

function gigabits(flag: string, text: string): number {
  return requireQuantity(flag, text, bitRate, 'a rate such as 10Gbps') / 1e9;
}

function answerText({ cards, capacityTbps, flatMesh, mems, crossbar, foff, transfer }: RouterAnswer): string {
  const short = (value: number): number => Number(value.toPrecision(4));
  const worst = mems.worst ? `, and ${mems.worst.switches} for the worst population` : '';
  return listing({
    capacity: `${cards} cards, ${short(capacityTbps)} Tb/s`,
    switches: `${mems.switches} of ${mems.ports}×${mems.ports} always do; ${mems.whenFull} when full${worst}`,
    'crossbar of a rack': `${crossbar.slices} slices of ${crossbar.inputs}×${crossbar.outputs}`,
    'a flat mesh instead': `${flatMesh.links} links of ${short(flatMesh.linkGbps)} Gb/s`,
    'memory of a card': `${foff.inputCells} cells at FOFF's input, ${foff.outputCells} in the resequencer`,
    'schedule as a ring': `${transfer.ringBytes} bytes, ${short(transfer.ringMilliseconds)} ms on the link`,
    'schedule in full': `${transfer.tableBytes} bytes, ${short(transfer.tableMilliseconds)} ms on the link`,
  });
}

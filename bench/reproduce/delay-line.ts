import { CHANG_LEE } from '#dist/contract/sources.js';
import { designDelayLine, type DelayLineOptions } from '#dist/families/delay-line/library.js';
import { solveChain } from '#dist/families/delay-line/problems.js';
import { heading, range, startTable, verdict } from '../support/report.js';

const SLOTS = 100_000;

function reproduceCosts(): void {
  heading(`Switched delay lines: ${CHANG_LEE}`);
  const row = startTable(
    'design',
    'switches, published',
    'built',
    'fibre slots, published',
    'built',
    'delivered',
    'lost',
    'as the ideal element',
  );
  const published: [string, DelayLineOptions, number, number][] = [
    ['tsi-benes', { frameSlots: 8 }, 5, 10],
    ['tsi-benes', { frameSlots: 1024 }, 19, 1534],
    ['sdl-mux-2', { buffer: 1023 }, 11, 1023],
    ['sdl-mux-feedback', { fibres: [1, 2, 3, 6, 10] }, 1, 22],
    ['sdl-fifo', { buffer: 3 }, 4, 4],
    ['sdl-fifo', { buffer: 7 }, 6, 10],
    ['sdl-fifo', { buffer: 1023 }, 20, 1534],
    ['sdl-priority', { buffer: 9 }, 1, 9],
    ['sdl-priority', { buffer: 12 }, 1, 12],
    ['sdl-compressor', { maxDelay: 1023 }, 10, 1023],
    ['sdl-non-overtaking', { maxDelay: 1023 }, 19, 1534],
  ];
  for (const [id, options, switches, fibreSlots] of published) {
    const line = designDelayLine(id, options);
    const { delivered, lost, violation } = line.run({ random: { slots: SLOTS } });
    const { parts } = line;
    const isMet =
      !violation && delivered > 0 && parts.switches === switches && parts.fibreSlots === fibreSlots;
    const name = `${id} ${Object.entries(options).flat().join(' ')}`;
    row(name, switches, parts.switches, fibreSlots, parts.fibreSlots, delivered, lost, verdict(isMet));
  }
}

function reproduceReversal(): void {
  heading('The published settings that reverse eight slots');
  const { order, departureSlots } = solveChain({
    loops: [1, 2, 4, 2, 1],
    barSlots: [[], [], [8, 9, 10, 11], [10, 11, 14, 15], [11, 13, 15, 17]],
    arrivalSlots: range(8, 1),
  });
  const row = startTable('', 'published', 'measured', '');
  row('order', '87654321', order.join(''), verdict(order.join('') === '87654321'));
  row('latency', 10, departureSlots[0] - 1, verdict(departureSlots[0] - 1 === 10));
}

export const DELAY_LINE_FIGURES: (() => Promise<void> | void)[] = [reproduceCosts, reproduceReversal];

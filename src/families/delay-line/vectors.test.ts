import { expect, test } from 'vitest';
import { vectorsOf } from '../testing/vectors.js';
import { designDelayLine } from './library.js';
import { scheduleBurst } from './policies/sdl-burst-mux.js';
import { splitDelay } from './policies/sdl-mux-feedback.js';
import { solveChain } from './problems.js';

const { vector, untested } = vectorsOf('delay-line');
const range = (count, first = 0) => Array.from({ length: count }, (_, index) => first + index);
const loopsOf = ({ netlist }) => netlist.fibres.map(({ slots }) => slots);
const byDeparture = (packets) => packets.toSorted((a, b) => a.departure - b.departure);
// The vectors count slots from 1.
const nameOf = ({ arrival, input }) => `${arrival + 1}.${input}`;
const sent = ({ packets }) => byDeparture(packets.filter(({ output }) => output !== null));
const lostIn = ({ packets }, slot) =>
  packets.filter(({ output, departure }) => output === null && departure === slot);

function run(line, traffic) {
  const result = line.run(traffic);
  expect(result.violation).toBeNull();
  return result;
}

const chain = (loops, barSlots, packets = 8) =>
  solveChain({ loops, barSlots, arrivalSlots: range(packets, 1) });

vector('cell-pipeline', ({ delays, barSlots }, { firstOutputSlot, order }) => {
  expect(chain(delays, barSlots)).toEqual({ departureSlots: range(8, firstOutputSlot), order });
});

function expectFrame(line, frame, latency, order) {
  const packets = sent(run(line, { frames: [frame] }));
  expect(packets[0].departure).toBe(latency);
  expect(packets.map(({ arrival }) => arrival + 1)).toEqual(order);
}

vector('tsi-direct-4', ({ N }, { inputDelays, outputDelays, latency }) => {
  const line = designDelayLine('tsi-direct', { frameSlots: N });
  expect(loopsOf(line)).toEqual([...inputDelays, ...outputDelays].filter(Boolean));
  expectFrame(line, range(N), latency, range(N, 1));
});

vector('tsi-clos-12', ({ m, k, outputPosition }, { latency, order }) => {
  expectFrame(
    designDelayLine('tsi-clos', { frameSlots: m * k, subframeSlots: m }),
    outputPosition,
    latency,
    order,
  );
});

vector('tsi-example-5.2.2', ({ delays, barSlots }, { orderAfterStage, latency }) => {
  const orders = range(5, 1).map((cells) => chain(delays.slice(0, cells), barSlots.slice(0, cells)).order);
  expect(orders).toEqual(orderAfterStage);
  expectFrame(designDelayLine('tsi-benes', { frameSlots: 8 }), range(8).reverse(), latency, orders[4]);
});

vector('tsi-problem-1', ({ outputPosition }, { delays, latency, order, oneValidBarSlots }) => {
  const line = designDelayLine('tsi-benes', { frameSlots: 4 });
  expect(loopsOf(line)).toEqual(delays);
  expectFrame(line, outputPosition, latency, order);
  expect(chain(delays, oneValidBarSlots, 4).order).toEqual(order);
});

vector('time-sorter-8', ({ keys }, { delays, latency, order }) => {
  const line = designDelayLine('sdl-sorter', { frameSlots: 8 });
  expect(loopsOf(line)).toEqual(delays);
  expectFrame(
    line,
    keys,
    latency,
    order.map((key) => keys.indexOf(key) + 1),
  );
});

function expectMultiplexed(id, options, arrivals, { departures, lost, queue }) {
  const result = run(designDelayLine(id, options), {
    arrivals: arrivals.map((row) => row.map((isLit) => (isLit ? 0 : null))),
  });
  expect(sent(result).map(nameOf)).toEqual(departures);
  expect(lost.map((_, slot) => lostIn(result, slot).map(nameOf))).toEqual(lost);
  const held = (slot) =>
    result.packets.filter(({ arrival, departure }) => arrival <= slot && slot < departure).length;
  if (queue) expect(queue.map((_, slot) => held(slot))).toEqual(queue);
  return result;
}

vector('mux2-example-5.3.6', ({ k, arrivals }, expected) => {
  const { states, packets } = expectMultiplexed('sdl-mux-2', { buffer: 2 ** k - 1 }, arrivals, expected);
  // Each of ours is a shift merged with its concentrator. That is on cross if inlet 1 is lit, and else on bar.
  const isLit = arrivals.map((row) => row[1] === 1);
  const shifts = isLit.map(() => '');
  for (const stage of range(k)) {
    const isShifted = isLit.map((lit, slot) => (states[`stage ${stage}`][slot] === 'x') !== lit);
    isShifted.forEach((isCross, slot) => (shifts[slot] += isCross ? 'x' : 'b'));
    // The first stage's fibre of one slot holds the packets with an odd delay.
    isLit.forEach((_, slot) => {
      isLit[slot] = packets.some(
        ({ arrival }, rank) => arrival === slot - 1 && isShifted[arrival] === (rank % 2 === 0),
      );
    });
  }
  expect(shifts).toEqual(expected.switches);
});

vector('muxn-problem-11', ({ N, k, arrivals }, expected) => {
  const { states } = expectMultiplexed(
    'sdl-mux-delayed-loss',
    { inputs: N, buffer: N ** k - 1 },
    arrivals,
    expected,
  );
  // The highest lit inlet goes to the shift itself. With none lit, inlet 0 does.
  const shifts = arrivals.map((row, slot) =>
    Number(states['stage 0'][slot].split(' ')[Math.max(0, row.lastIndexOf(1))]),
  );
  expect(shifts).toEqual(expected.shift);
});

vector('muxn-problem-11-self', ({ N, k, arrivals }, expected) => {
  expectMultiplexed('sdl-mux-self-routing', { inputs: N, buffer: N ** k - 1 }, arrivals, expected);
});

vector('muxn-digits', ({ N, k, delay }, { buffer, outputPerStage }) => {
  const line = designDelayLine('sdl-mux-self-routing', { inputs: N, buffer });
  const { packets, states } = run(line, { arrivals: range(20).map(() => [0, 0, 0]) });
  const routes = delay.map((wait) => {
    let { arrival: slot, input: inlet } = packets.find(
      ({ arrival, departure }) => departure - arrival === wait,
    );
    return range(k).map((stage) => {
      inlet = Number(states[`stage ${stage}`][slot].split(' ')[inlet]);
      slot += inlet * N ** stage;
      return inlet;
    });
  });
  expect(routes).toEqual(outputPerStage);
});

vector('c-transform-problem-24', ({ delays, x }, { bits, buffer }) => {
  const isChosen = new Uint8Array(delays.length);
  expect(x.map((delay) => (splitDelay(delays, delay, isChosen), isChosen.join('')))).toEqual(bits);
  expect(designDelayLine('sdl-mux-feedback', { fibres: delays }).ideal.buffer).toBe(buffer);
});

vector('feedback-bad-delays', ({ delays }) => {
  expect(() => designDelayLine('sdl-mux-feedback', { fibres: delays })).toThrow(/fibres\[2\] is 3/);
});

for (const id of ['burst-example-5.5.3', 'burst-figure-5.33', 'burst-problem-12']) {
  vector(id, ({ N, bursts }, { schedule, firstCellDeparts }) => {
    const [[start]] = bursts;
    const arrivals = range(20).map(() => new Array(N).fill(null));
    let [level, previous] = [0, start];
    const found = bursts.map(([slot, length]) => {
      const input = arrivals[slot - start].lastIndexOf(null);
      for (const cell of range(length)) arrivals[slot - start + cell][input] = cell === 0 ? length : 0;
      const [vBefore, cells] = [Math.max(0, level - N * (slot - previous)), []];
      level = scheduleBurst(N, vBefore, length, (_cell, inlet, wait) => cells.push([inlet, slot + wait]));
      previous = slot;
      return { vBefore, vAfter: level, cells };
    });
    expect(found).toEqual(schedule);
    const { packets } = run(designDelayLine('sdl-burst-mux', { inputs: N, buffer: 26, longestBurst: 6 }), {
      arrivals,
    });
    expect(packets.filter(({ header }) => header > 0).map(({ departure }) => departure + 1)).toEqual(
      firstCellDeparts,
    );
  });
}

const leavingIn = (result, slots, describe) =>
  range(slots).map(
    (slot) =>
      sent(result)
        .filter(({ departure }) => departure === slot)
        .map(describe)[0] ?? null,
  );

vector('fifo-problem-19', ({ buffer, a, c }, { departures, switchesTailCentralHead }) => {
  const result = run(designDelayLine('sdl-fifo', { buffer }), {
    arrivals: a.map((isLit) => (isLit ? [0] : [])),
    enables: c,
  });
  expect(leavingIn(result, a.length, ({ arrival }) => arrival + 1)).toEqual(departures);
  const cells = Object.values(result.states).slice(1);
  switchesTailCentralHead.forEach((states, slot) => {
    expect(cells.map((cell) => cell[slot]).join('')).toMatch(new RegExp(states.replaceAll('-', '.')));
  });
});

vector('fifo-cost', (_input, { buffer, switchesWithAdmission, fibre }) => {
  const parts = buffer.map((each) => designDelayLine('sdl-fifo', { buffer: each }).parts);
  expect(parts.map(({ switches }) => switches)).toEqual(switchesWithAdmission);
  expect(parts.map(({ fibreSlots }) => fibreSlots)).toEqual(fibre);
});

vector('two-class', ({ buffer, arrivals }, { departures, lost }) => {
  const result = run(designDelayLine('sdl-fifo-2in', { buffer, form: 'two-class' }), {
    arrivals: arrivals.map((row) => [...row].map((letter) => ({ H: 1, L: 0 })[letter] ?? null)),
  });
  expect(leavingIn(result, arrivals.length, nameOf)).toEqual(departures);
  expect(result.packets.filter(({ output }) => output === null).map(nameOf)).toEqual(lost);
});

function expectCells(id, options, packets, cells) {
  const line = designDelayLine(id, options);
  const states = Object.values(run(line, { packets }).states);
  expect(loopsOf(line)).toEqual(cells.map(({ delay }) => delay));
  cells.forEach(({ cross, bar }, cell) => {
    expect([...cross, ...bar].map((slot) => states[cell][slot]).join('')).toBe(
      'x'.repeat(cross.length) + 'b'.repeat(bar.length),
    );
  });
}

vector('compressor-problem-21', ({ k, packets }, { cells }) => {
  expectCells('sdl-compressor', { maxDelay: 2 ** k - 1 }, packets, cells);
});

vector('decompressor-mirror', ({ k, packets }, { cells }) => {
  expectCells('sdl-compressor', { maxDelay: 2 ** k - 1, form: 'decompressor' }, packets, cells);
});

vector('compressor-reject', ({ k, packets }) => {
  expect(() => designDelayLine('sdl-compressor', { maxDelay: 2 ** k - 1 }).run({ packets })).toThrow(
    /one slot after/,
  );
});

vector('non-overtaking-problem-20', ({ k, packets }, { cells }) => {
  expectCells('sdl-non-overtaking', { maxDelay: 2 ** k - 1 }, packets, cells);
});

vector('non-overtaking-three-stage', ({ K, B, packets }, { exitStage1And2 }) => {
  const line = designDelayLine('sdl-non-overtaking', { maxDelay: K * B - 1, scale: K });
  const states = Object.values(run(line, { packets }).states);
  const barSlots = states.map((cell) => range(cell.length).filter((slot) => cell[slot] === 'b'));
  const arrivalSlots = packets.map(([arrival]) => arrival);
  const exits = (cells) =>
    solveChain({ loops: loopsOf(line).slice(0, cells), barSlots: barSlots.slice(0, cells), arrivalSlots })
      .departureSlots;
  expect([exits(2), exits(5)]).toEqual([0, 1].map((stage) => exitStage1And2.map((slots) => slots[stage])));
});

const timesOf = ({ packets }) => packets.map(({ arrival, departure }) => [arrival, departure]);

vector('flexible-clos', ({ K, B, packets }, { switchesFromUnitCells }) => {
  const line = designDelayLine('sdl-flexible', { maxDelay: K * B - 1, scale: K });
  expect(line.parts.switches).toBe(switchesFromUnitCells);
  expect(timesOf(run(line, { packets }))).toEqual(packets);
});

vector('cantor-layered', ({ k, packets }, { planes }) => {
  const line = designDelayLine('sdl-cantor', { maxDelay: 2 ** k - 1 });
  expect(line.netlist.switches[0].outlets).toHaveLength(planes);
  expect(timesOf(run(line, { packets }))).toEqual(packets);
});

vector('cantor-figure-5.61', ({ k }, { planes, cellDelays, unlayeredRange }) => {
  const line = designDelayLine('sdl-cantor', { maxDelay: 2 ** k - 1, form: 'plain' });
  expect(loopsOf(line)).toEqual(range(planes).flatMap(() => cellDelays));
  expect([line.ideal.leastDelay, line.ideal.maxDelay]).toEqual(unlayeredRange);
});

vector('priority-sizes', (_input, { delays, buffer }) => {
  expect(buffer.map((each) => loopsOf(designDelayLine('sdl-priority', { buffer: each })))).toEqual(delays);
});

for (const id of ['priority-trace', 'priority-two-inputs']) {
  vector(id, ({ delays, inputs, arrivals, c }, { departures, lost }) => {
    const result = run(designDelayLine('sdl-priority', { fibres: delays, inputs }), { arrivals, enables: c });
    expect(leavingIn(result, c.length, ({ header }) => header)).toEqual(departures);
    expect(
      c.map((_, slot) =>
        lostIn(result, slot)
          .map(({ header }) => header)
          .sort((a, b) => b - a),
      ),
    ).toEqual(lost);
  });
}

vector('priority-bad-delays', ({ delays, inputs }) => {
  expect(() => designDelayLine('sdl-priority', { fibres: delays, inputs })).toThrow(/fibres\[1\] is 3/);
});

vector('voq-trace', ({ N, buffer, arrivals }, { entryDelay, departureSlot }) => {
  const { packets, states } = run(
    designDelayLine('sdl-switches', { ports: N, buffer, form: 'central-buffer' }),
    {
      arrivals: range(6).map((slot) => arrivals.filter(([at]) => at === slot).map(([, output]) => output)),
    },
  );
  expect(arrivals.map(([slot]) => Number(states['buffer entry'][slot]))).toEqual(entryDelay);
  expect(packets.map(({ departure }) => departure)).toEqual(departureSlot);
});

test('every vector is used', () => {
  expect(untested()).toEqual([]);
});

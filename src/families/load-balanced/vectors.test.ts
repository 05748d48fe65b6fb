import { expect, test } from 'vitest';
import { findDesign } from '../../machines/design.js';
import { paretoShares } from '../../machines/patterns.js';
import { resolveSetup } from '../../machines/setup.js';
import { solve } from '../library.js';
import { vectorsOf } from '../testing/vectors.js';
import { checkLinecardSchedule, planMemsFabric } from './library.js';
import { designBiasedMesh, designUniformMesh, rateMesh } from './meshes.js';
import { foffBounds } from './policies/foff.js';
import { GroupDebts } from './policies/gg-schedule.js';
import { DESIGNS } from './policies/index.js';
import { subLetterEdges } from './policies/linecard-schedule.js';
import { ufsBounds } from './policies/ufs.js';
import { Population } from './racks/population.js';
import { runSwitch } from './runs.js';
import { sizeRouter } from './sizing/router.js';
import { frameRetryThroughput, roughMailboxThroughput, unlimitedMailboxThroughput } from './sizing/theory.js';

const { vector, untested } = vectorsOf('load-balanced');
const vectors = (ids, body) => ids.forEach((id) => vector(id, body));
const range = (count) => [...Array(count).keys()];
const fromZero = (value) => (Array.isArray(value) ? value.map(fromZero) : value === null ? null : value - 1);
const fraction = (text) => text.split('/').reduce((a, b) => a / b) * 1;
const near = (found, wanted, tolerance) => expect(Math.abs(found - wanted)).toBeLessThanOrEqual(tolerance);

function run(scheme, parameters, options) {
  const result = runSwitch(scheme, parameters, options);
  expect([result.violation, result.firstFailure]).toEqual([null, null]);
  return result;
}

/** From Keslassy's [slot, input, output]. */
function bySlot(ports, triples) {
  const rows = range(Math.max(...triples.map(([slot]) => slot)) + 1).map(() => Array(ports).fill(null));
  for (const [slot, input, output] of triples) rows[slot][input - 1] = output - 1;
  return rows;
}

/** Runs one of Chang and Lee's traces. The result gives any fact of each cell, in the shape of the arrivals. */
function runTrace(scheme, { n, arrivals, flows, rateOfEveryFlow }, parameters = {}) {
  const flowOf = (output, input) => flows.findIndex((flow) => flow[0] === input + 1 && flow[1] === output);
  const rate = rateOfEveryFlow ? `@${rateOfEveryFlow}` : '';
  const table = flows && {
    flows: fromZero(flows)
      .map(([input, output]) => `${input}>${output}${rate}`)
      .join(' '),
  };
  const listed = flows
    ? arrivals.map((row) => row.map((output, input) => output && flowOf(output, input)))
    : fromZero(arrivals);
  const { journeys } = run(scheme, { ports: n, ...table, ...parameters }, { arrivals: listed });
  return (fact) =>
    arrivals.map((row, slot) =>
      row.map((_, input) => {
        const journey = journeys.find((each) => each.arrived === slot && each.input === input);
        const value = journey ? (typeof fact === 'string' ? journey[fact] : fact(journey)) : null;
        return value === null ? null : value + 1;
      }),
    );
}

vector('shift-n4', ({ n }, { outputOfInput }) => {
  expect(runTrace('lb-basic', { n, arrivals: Array(n).fill([1, 2, 3, 4]) })('centre')).toEqual(outputOfInput);
});
vector('reorder-n4', ({ n, arrivals }, { departureSlots }) => {
  const { journeys, peaks } = run('lb-basic', { ports: n }, { arrivals: bySlot(n, arrivals) });
  expect([journeys.map(({ departed }) => departed), peaks.reorderedCells]).toEqual([departureSlots, 1]);
});
vectors(
  ['periodic-n8-corrected', 'periodic-n8-as-printed', 'periodic-n5-as-printed'],
  ({ n, inputAtSlot, slots }, wanted) => {
    const sign = inputAtSlot.includes('-t') ? -1 : 1;
    const arrivals = range(n).map((slot) =>
      range(n).map((input) => (input === (n + sign * slot) % n ? 0 : null)),
    );
    const { throughput } = run('lb-basic', { ports: n }, { arrivals, repeat: true, slots });
    near(n * throughput, fraction(wanted.throughput), wanted.tolerance);
  },
);
vector('first-stage-balance', ({ dest, firstFabric }, { destAtCentralBuffers }) => {
  const centres = runTrace('lb-basic', { n: 4, arrivals: [Array(4).fill(null), dest] })('centre')[1];
  expect([centres, range(4).map((centre) => dest[centres.indexOf(centre + 1)])]).toEqual([
    firstFabric,
    destAtCentralBuffers,
  ]);
});
vector('one-stage-trace', (input, { departures }) => {
  expect(runTrace('lb-one-stage', input, { cycle: 'symmetric' })('departed')).toEqual(departures);
});
vector('one-stage-synchronised', ({ n, arrivalsCycle, slots }, { throughput, tolerance }) => {
  const options = { arrivals: fromZero(arrivalsCycle), repeat: true, slots };
  near(run('lb-basic', { ports: n, cycle: 'symmetric' }, options).throughput, throughput, tolerance);
  expect(
    run('lb-basic', { ports: n, cycle: 'symmetric', spreading: 'random' }, options).throughput,
  ).toBeGreaterThan(0.95);
});
vector('pareto-mean', (_, { meanBurst, tolerance }) => {
  near(
    paretoShares().reduce((mean, share) => mean + 1 - share, 1),
    meanBurst,
    tolerance,
  );
});
vector('slow-memory-map', ({ n, F }, { bankBySlotAndInput }) => {
  const arrivals = Array(n * F).fill([1, 2, 3]);
  expect(runTrace('lb-slow-memory', { n, arrivals }, { banksPerPort: F })('centre')).toEqual(
    bankBySlotAndInput,
  );
});
vectors(['afbr-one-flow', 'flow-hash-elephant'], ({ n }) => {
  for (const timing of ['frame', 'slot']) {
    const result = run(
      'afbr',
      { ports: n, timing, backlogCells: 4000 },
      { pattern: 'one-flow', slots: 4000 },
    );
    near(result.throughputByInput[0], 1 / n, 0.005);
    expect(result.peaks.inputCells).toBeGreaterThan(3400);
    expect(result.hottestLink).toMatchObject({ input: 0, shareOfCapacity: n });
  }
});

const framesOf =
  (scheme) =>
  ({ n, arrivals }, { departures, neverSent }) => {
    const options = { arrivals: bySlot(n, arrivals) };
    const { events } = solve(scheme, { ports: n, ...options, trace: true });
    const left = events
      .filter(([, kind]) => kind === 'depart')
      .map(([slot, , flow, index, centre, output]) => [
        Math.floor(slot / n),
        output + 1,
        Math.floor(flow / n) + 1,
        index + 1,
        centre + 1,
      ]);
    expect([left, run(scheme, { ports: n }, options).strandedCells]).toEqual([departures, neverSent]);
  };
vector('ufs-starves', framesOf('ufs'));
vectors(['foff-drains', 'foff-deadlock-trap', 'foff-mixed'], framesOf('foff'));
vector('ufs-bounds', ({ n }, wanted) => expect(Object.values(ufsBounds(n))).toEqual(Object.values(wanted)));
vector('foff-bounds', ({ n }, wanted) => expect(Object.values(foffBounds(n))).toEqual(Object.values(wanted)));

const crossingsOf =
  (scheme, parameters) =>
  (input, { leaveSecondFabric }) =>
    expect(runTrace(scheme, input, parameters)('crossed')).toEqual(leaveSecondFabric);
vector('foff-trace', crossingsOf('lb-foff', { timing: 'slot' }));
vector('ufs-trace', crossingsOf('lb-ufs', { timing: 'slot' }));
vector('byte-focal-trace', crossingsOf('lb-byte-focal'));
vector('padded-frames-trace', crossingsOf('lb-padded-frames', { paddedFrames: 1 }));

for (const id of ['fcfs-jitter', 'edf', 'guaranteed-rate']) {
  vector(`${id}-trace`, (input, wanted) => {
    const slotsOf = runTrace(`lb-${id}`, input);
    expect(['spread', 'crossed', 'departed', 'due'].map(slotsOf)).toEqual([
      wanted.leaveFirstFabric,
      wanted.leaveSecondFabric,
      wanted.departures,
      wanted.referenceDepartures ?? wanted.targets,
    ]);
  });
}
vector('edf-output-order', (input, { worstLagOutputByDeadline }) => {
  const lags = runTrace('lb-edf', input)(({ departed, due }) => departed - due - 1);
  expect(Math.max(...lags.flat())).toBe(worstLagOutputByDeadline);
});
vector('multi-stage-bounds', ({ n }, wanted) => {
  const boundsOf = (id) => {
    const scheme = findDesign(DESIGNS, id);
    const bounds = scheme.bounds(resolveSetup(scheme, { ports: n }));
    return Object.fromEntries(bounds.map(({ gauge, safe }) => [gauge, safe]));
  };
  const [fcfs, edf, rate] = ['lb-fcfs-jitter', 'lb-edf', 'lb-guaranteed-rate'].map(boundsOf);
  const ends = [fcfs, edf, rate].flatMap(({ lagSlots, outputCells }) => [lagSlots, outputCells]);
  expect([fcfs.inputSlots, fcfs.inputCells, ...ends]).toEqual(Object.values(wanted));
});
vector('target-times', ({ rate, arrivalSlots }, { targets }) => {
  const arrivals = range(20).map((slot) => [arrivalSlots.includes(slot + 1) ? 1 : null, null]);
  const due = runTrace('lb-guaranteed-rate', { n: 2, arrivals, flows: [[1, 1]], rateOfEveryFlow: rate })(
    'due',
  );
  expect(due.flat().filter(Boolean)).toEqual(targets);
});
vector('frame-scheme-4', ({ n, cells }, { centralBuffer, departureFrame }) => {
  const triples = cells.map(({ input, output, frame }) => [(frame - 1) * n, input, output]);
  const { journeys } = run('lb-frame', { ports: n, frameSlots: n }, { arrivals: bySlot(n, triples) });
  const found = triples.map(([slot, input]) =>
    journeys.find((each) => each.arrived === slot && each.input === input - 1),
  );
  expect(found.map(({ centre }) => centre + 1)).toEqual(centralBuffer);
  expect(found.map(({ departed }) => Math.floor(departed / n) + 1)).toEqual(departureFrame);
});
vectors(
  ['mailbox-trace-delta-0', 'mailbox-trace-delta-2', 'mailbox-trace-backward'],
  (input, { cellIndex, departures }) => {
    const slotsOf = runTrace('mailbox', input, {
      binCells: input.F,
      forwardTries: input.delta,
      backwardTries: input.deltaBack,
    });
    expect(slotsOf('crossed')).toEqual(departures);
    expect(slotsOf(({ crossed, spread }) => Math.floor((crossed - spread - 1) / input.n))).toEqual(cellIndex);
  },
);
vector('mailbox-theory', (_, wanted) => {
  const { stable, overloaded } = unlimitedMailboxThroughput();
  const rough = range(10).map(roughMailboxThroughput);
  const found = [
    frameRetryThroughput(1).exact,
    stable,
    overloaded,
    rough.indexOf(Math.max(...rough)),
    Math.max(...rough),
    roughMailboxThroughput(200),
  ];
  found.forEach((value, index) => near(value, Object.values(wanted)[index], wanted.tolerance));
});
vector('table-3-2', ({ F }, wanted) => {
  F.map(frameRetryThroughput).forEach(({ approximation, lowerBound, exact }, index) => {
    near(approximation, wanted.approximation[index], wanted.formulaTolerance);
    near(lowerBound, wanted.lowerBound[index], wanted.formulaTolerance);
    near(exact, wanted.exactLargeN[index], wanted.formulaTolerance);
  });
});

vectors(['throughput-t1', 'throughput-t2', 'throughput-t3'], async (input, { theta, feasible }) => {
  expect(await rateMesh(input)).toEqual({ throughput: expect.closeTo(fraction(theta), 6), feasible });
});
vectors(
  ['guarantee-uniform', 'guarantee-ring', 'guarantee-two-cycles'],
  async (input, { guaranteedTheta }) => {
    expect(await rateMesh(input)).toMatchObject({
      guaranteedThroughput: expect.closeTo(fraction(guaranteedTheta), 6),
      isUpperBound: false,
    });
  },
);
const guaranteeOf = async (n, link) =>
  (await rateMesh({ capacity: range(n).map((from) => range(n).map((to) => link(from, to))) }))
    .guaranteedThroughput;
vectors(['biased-n2', 'biased-n3', 'biased-n4'], async ({ n }, wanted) => {
  const mesh = designBiasedMesh({ ports: n });
  Object.values(mesh).forEach((value, index) => near(value, fraction(Object.values(wanted)[index]), 1e-12));
  near(
    await guaranteeOf(n, (from, to) => (from === to ? mesh.selfLink : mesh.otherLink)),
    mesh.guaranteedThroughput,
    1e-6,
  );
});
vector('universal-throughput', async ({ n }, { uniformMesh, ring, biasedMesh, tolerance }) => {
  near(await guaranteeOf(n, () => 1 / n), uniformMesh, tolerance);
  near(await guaranteeOf(n, (from, to) => Number(to === (from + 1) % n)), ring, tolerance);
  near(solve('mesh-load-balancing', { ports: n }).guaranteedThroughput, biasedMesh, tolerance);
});
vector('biased-routing', ({ n, permutation, rate }, { linkLoadInSevenths }) => {
  const traffic = permutation.map((output) =>
    range(n).map((node) => (node + 1 === output ? fraction(rate) : 0)),
  );
  const { linkLoads, throughput } = designBiasedMesh({ ports: n, traffic });
  expect(linkLoads).toEqual(linkLoadInSevenths.map((row) => row.map((load) => expect.closeTo(load / 7, 9))));
  near(throughput, 1, 1e-9);
});
vector('mesh-640', ({ n, lineRateGbps }, wanted) => {
  const { singleMesh, awgr } = designUniformMesh({ ports: n, lineRateGbps });
  const fits = !awgr.warnings.some((warning) => warning.includes('more than 64'));
  expect([singleMesh.links, singleMesh.linkGbps, awgr.fibres, awgr.wavelengthsPerFibre, fits]).toEqual(
    Object.values(wanted),
  );
});
vectors(['hier-full', 'hier-one-rack'], ({ slotsPerGroup, lineRateGbps, population }, wanted) => {
  const supportedLoad = fraction(wanted.supportedLoad);
  const mesh = solve('hierarchical-mesh', { cardsPerGroup: slotsPerGroup, lineRateGbps, population });
  expect(mesh).toMatchObject({ ...wanted, supportedLoad });
  expect(mesh.overloadedLinks).toHaveLength(Number(supportedLoad < 1));
});

const reference = (more) => sizeRouter({ groups: 40, cardsPerGroup: 16, ...more });
vector('size-100t', (_, wanted) => {
  const { capacityTbps, mems, crossbar, electronic, card } = reference();
  const found = [
    capacityTbps,
    mems.switches,
    mems.ports,
    crossbar.slices,
    [crossbar.inputs, crossbar.outputs],
  ];
  expect([...found, ...Object.values(electronic), card.rackKilowatts, card.packetNanoseconds]).toEqual(
    Object.values(wanted),
  );
  expect([mems.whenFull, mems.worst.switches]).toEqual([40, 54]);
});
vector('core-memory', (_, wanted) => {
  const { groupBits, publishedDecompositionBits, decompositionBits } = reference().cores;
  expect([groupBits, publishedDecompositionBits, decompositionBits]).toEqual(Object.values(wanted));
});
vector('cycle-budget', ({ clockNs }, { cycles }) => {
  expect(clockNs.map((clockNanoseconds) => reference({ groups: 2, clockNanoseconds }).cores.cycles)).toEqual(
    cycles,
  );
});

vectors(
  ['2-1', '3-2-2', '3-3-2', 'one-rack', 'full', 'one-card-out', 'worst-40x16', 'sparse-70', 'sparse-254'].map(
    (id) => `mems-${id}`,
  ),
  ({ population }, { n, alpha, links, straight }) => {
    const plan = planMemsFabric({ population });
    expect([plan.cards, plan.memsSwitches, plan.mirrors.length]).toEqual([n, alpha, alpha]);
    if (links) expect(plan.links).toEqual(links);
    if (straight) expect(plan.mirrors.filter(([to]) => to === 0)).toHaveLength(straight);
    expect(() => planMemsFabric({ population, switches: alpha - 1 })).toThrow(`need ${alpha} MEMS switches`);
  },
);
vector('ll-plain-shift-invalid', ({ population, ll }, { violations }) => {
  expect(checkLinecardSchedule(population, fromZero(ll))).toMatchObject(
    violations.map((each) => ({ ...each, fromGroup: each.fromGroup - 1, toGroup: each.toGroup - 1 })),
  );
});
const letters = (groups) => groups.map((group) => 'ABC'[group]).join('');
vector('ll-published-valid', ({ population, ll }, { lg, gg }) => {
  const verdict = solve('linecard-schedule', { population, schedule: fromZero(ll) });
  expect([verdict.valid, verdict['L-G'].map(letters)]).toEqual([true, lg]);
  const rowsOf = [
    [0, 1, 2],
    [3, 4],
    [5, 6],
  ];
  expect(
    rowsOf.map((cards) => range(7).map((slot) => letters(cards.map((card) => verdict['G-G'][card][slot])))),
  ).toEqual(gg);
});
vector('gg-table', ({ population, chosenR }, { steps }) => {
  const debts = new GroupDebts(new Population(population));
  const { quotas } = debts;
  steps.forEach(({ t, M, P, Q, S }, step) => {
    debts.pose();
    const allowed = range(9).map((at) => quotas.has(quotas.allowed, Math.floor(at / 3), at % 3));
    expect([debts.slotsLeft, [...debts.owed], [...debts.certain], allowed]).toEqual([
      t,
      M.flat(),
      P.flat(),
      Q.flat().map(Boolean),
    ]);
    quotas.chosen.set(chosenR[step].map((row) => row.reduce((bits, bit, column) => bits | (bit << column))));
    const reached = new Uint16Array(7);
    debts.settle(reached);
    expect([...reached]).toEqual(S.flatMap((row) => row.flatMap((count, group) => Array(count).fill(group))));
  });
});
vector('subletters', ({ population, ggRow }, { matrix }) => {
  const table = Uint16Array.from(
    ggRow.flatMap((slot) => [...slot.padEnd(7, 'A')].map((letter) => 'ABC'.indexOf(letter))),
  );
  const counts = matrix.map((row) => row.map(() => 0));
  subLetterEdges(new Population(population), table, 0).forEach(
    (subLetter, at) => counts[subLetter][Math.floor(at / 3)]++,
  );
  expect(counts).toEqual(matrix);
});
vector('greedy-backtrace', ({ capacity, ...sums }, { afterGreedy, R, ...left }) => {
  expect(solve('gg-greedy-backtrace', { allowed: capacity, ...sums })).toEqual({
    afterGreedy: { chosen: afterGreedy, ...left },
    chosen: R,
  });
});
vectors(['slepian-duguid-5x5', 'slepian-duguid-multi'], (input, wanted) => {
  expect(Object.values(solve('slepian-duguid', input))).toEqual(fromZero(Object.values(wanted)));
});
vectors(['ring-3-2-2', 'ring-3-3-2-2', 'ring-1-2-3'], (input, wanted) => {
  expect(solve('ring-schedule', input)).toMatchObject({ ...wanted, ring: fromZero(wanted.ring) });
});

vector('symmetric-tdm-4', ({ n }, { permsBySlot }) =>
  expect(solve('symmetric-tdm', { ports: n }).outputs).toEqual(fromZero(permsBySlot)),
);
vector('banyan-tdm-8', ({ n }, { permsBySlot }) =>
  expect(solve('banyan-tdm', { ports: n }).outputs).toEqual(permsBySlot),
);
const settingsOf = (ports, stage, element) =>
  solve('symmetric-tdm', { ports })
    .settings.map((stages) => 'bx'[stages[stage][element]])
    .join('');
vector('symmetric-tdm-8-settings', ({ n }, { settingsByStageSwitchSlot }) => {
  expect(range(3).map((stage) => range(4).map((element) => settingsOf(n, stage, element)))).toEqual(
    settingsByStageSwitchSlot,
  );
});
vector('symmetric-tdm-16-problem-4a', (input, { slots1to16 }) =>
  expect(settingsOf(input.n, input.stage - 1, input.switch - 1)).toBe(slots1to16),
);

test('only the long simulations, which `npm run reproduce` holds to their tolerances, are left', () => {
  expect(untested()).toEqual([
    'table-3-1',
    'frame-retry-unfair',
    'mailbox-simulation',
    'mailbox-backward',
    'finite-central-fifo',
    'finite-central-collapse',
    'finite-central-random',
  ]);
});

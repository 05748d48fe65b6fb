// The vectors count from 1. Those that need long runs are in bench/reproduce/wdm.ts.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sum } from '../../kernels/arrays.js';
import { State } from '../../machines/state.js';
import { solve } from '../library.js';
import { checkWdmRates, reachOfSet } from './admissibility.js';
import { bestDelays, checkInputLines } from './checker-channels.js';
import { checkPaths, mostPlaced } from './checker-paths.js';
import { Network } from './chip/network.js';
import { Routes } from './chip/routes.js';
import { listCandidates, routeChip } from './chip/routing.js';
import { conversionOf } from './conversion.js';
import { Concentrator } from './logic/concentrator.js';
import { validWavelengths } from './logic/hopfield.js';
import { rankStamps } from './logic/pipeline.js';
import { Segments } from './logic/segments.js';
import { delayStages } from './policies/opcut-adaptive.js';
import { TwoLevelMatcher } from './policies/wdm-islip.js';
import { receiverOf } from './policies/wdm-opcut-loh.js';
import { coverPrefixes } from './problems.js';
import { runWdm, traceWdm } from './runs.js';
import { sizeWdm } from './sizing.js';

const { cases } = JSON.parse(readFileSync('vectors/wdm.json', 'utf8'));
const vectors = (pattern, check) =>
  test.each(cases.filter(({ id }) => pattern.test(id)))('$id', (vector) =>
    check(vector.input, vector.expect),
  );
const shifted = (by) => (value) => (Array.isArray(value) ? value.map(shifted(by)) : value + by);
const [down, up] = [shifted(-1), shifted(1)];
const words = (list) => Int32Array.from(list.flat(2));

vectors(/^atf-(fig|inputs|with)/, ({ arrivals, queueLengths, d, B }, expected) => {
  const answer = solve('augment-to-full', { arrivals, queueLengths, distance: d, delaySlots: B });
  expect(answer).toMatchObject(expected);
});

vectors(/^atf-no-buffer/, ({ N, W }, { loss, tolerance }) => {
  const run = runWdm(
    'augment-to-full',
    { fibres: N, wavelengths: W, distance: 0, delaySlots: 0 },
    { slots: 2000, check: false },
  );
  expect(Math.abs(run.loss - loss)).toBeLessThan(tolerance);
});

vectors(/^adm-reach/, ({ k, d, sets }, { reachable }) => {
  expect(up(down(sets).map((set) => reachOfSet(conversionOf(k, d), set)))).toEqual(reachable);
});

vectors(/^adm-(pair|ok)/, ({ conversion, rates }, expected) => {
  const { bottleneck, ...verdict } = checkWdmRates({ conversion: down(conversion), rates });
  expect({
    ...verdict,
    output: up(bottleneck.output),
    wavelengths: up(bottleneck.wavelengths),
  }).toMatchObject(expected);
});

vectors(/^mpwfpp/, ({ conversion, Z }, { weight }) => {
  const reach = down(conversion);
  expect(solve('mpwfpp', { conversion: reach, backlog: Z }).weight).toBe(weight);
  expect(checkInputLines(reach, words(Z), words([0, 1, 2 + 3, -1, 4, 2]), 'heaviest')).toMatch('weighs');
});

vectors(/^wdm-islip/, ({ conversion, Z, l, iterations }, { grants, matches, inputPointers }) => {
  const channel = (name) => 2 * (name[1] - 1) + (name[2] - 1);
  const matcher = new TwoLevelMatcher(new State(), conversionOf(2, down(conversion)), 2, iterations, l);
  const settings = new Int32Array(4);
  matcher.inputs.fibre[0] = 1;
  matcher.match(words(Z), settings);
  for (const [output, input] of Object.entries(grants))
    expect(matcher.granted[channel(output)]).toBe(channel(input));
  for (const [input, output] of Object.entries(matches))
    expect(settings[channel(input)]).toBe(channel(output));
  for (const [input, { OF, AW }] of Object.entries(inputPointers))
    expect(up([matcher.inputs.fibre[channel(input)], matcher.inputs.place[channel(input)]])).toEqual([
      OF,
      AW,
    ]);
});

vectors(/^opcut-trace/, ({ N, rounds, arrivals }, expected) => {
  const { events } = traceWdm('opcut-basic', { ports: N, rounds }, { arrivals: down(arrivals), slots: 6 });
  const bySlot = (pick) =>
    arrivals.map((_, slot) =>
      events
        .filter(([at]) => at === slot)
        .map(pick)
        .filter(Boolean),
    );
  expect({
    cutThrough: bySlot(([, kind, input, , to, buffer]) => kind === 'depart' && buffer < 0 && up([input, to])),
    stored: bySlot(([, kind, input, , receiver]) => kind === 'store' && up([input, receiver])),
    sent: bySlot(
      ([, kind, input, born, to, buffer]) =>
        kind === 'depart' && buffer >= 0 && [...up([buffer, input, to]), born],
    ),
  }).toEqual(expected);
});

vectors(/^opcut-announcement/, ({ flows }, { bufferStates }) => {
  const ranks = new Int32Array(3);
  rankStamps(words(flows.map(([[stamp]]) => stamp)), ranks, 3);
  expect([1, 2, 3].map((buffer) => ranks[flows.findIndex(([[, at]]) => at === buffer)])).toEqual(
    bufferStates,
  );
});

vectors(/^opcut-delay/, ({ K, depth }, { stageDelays, stageOn }) => {
  expect(delayStages(K, depth)).toEqual(stageDelays.map((slots, stage) => ({ slots, isOn: stageOn[stage] })));
});

vectors(/^loh-fig/, ({ groups, capacities }, { optimum, loh, heads, prefixLengths }) => {
  const by = (variant) => coverPrefixes({ groups, capacities, variant });
  expect(by('exact').covered).toBe(optimum);
  if (prefixLengths) expect(by('exact').prefixLengths).toEqual(prefixLengths);
  if (loh) expect(by('loh').covered).toBe(loh);
  if (heads) expect(by('v2').covered).toBe(heads);
});

vectors(/^loh-receiver/, ({ N, k, t }, { receiver }) => {
  expect(receiver.flat().map((_, input) => up(receiverOf(input, t, N, k)))).toEqual(receiver.flat());
});

const networkOf = (topology) => new Network({ topology, router: '4x4', failedLinks: [] });

vectors(/^noc-gaussian-links/, ({ topology, node }, { nodes, ...neighbours }) => {
  const network = networkOf(topology);
  expect(network.names).toHaveLength(nodes);
  for (const [port, point] of Object.entries(neighbours))
    expect(network.names[network.portOf(network.routerOf(node.join()), port).peer.router]).toBe(point.join());
});

vectors(/^noc-a-to-d/, ({ source, destination, ...rest }, { problem1, problem2 }) => {
  const question = { ...rest, source: source.join(), destination: destination.join() };
  expect([routeChip(question), routeChip({ ...question, objective: 'hops' })]).toMatchObject([
    problem1,
    problem2,
  ]);
});

vectors(/^noc-gaussian-sums/, ({ topology, source, sigmas }, { problem1EnergySum, problem2 }) => {
  const question = { topology, source: source.join() };
  expect(sigmas.map((sigma) => routeChip({ ...question, sigma }).energy)).toEqual(problem1EnergySum);
  expect(routeChip({ ...question, objective: 'hops' })).toMatchObject({
    hops: problem2.hopSum,
    rings: problem2.ringSum,
  });
});

vectors(/^noc-diameters/, ({ topologies }, { diameter }) => {
  const farthest = topologies.map(networkOf).map((network) => {
    const { hops } = new Routes(network, 0, 'hops', 0);
    return Math.max(...network.names.map((_, router) => hops[network.portOf(router).index]));
  });
  expect(farthest).toEqual(diameter);
});

vectors(/^noc-one/, ({ routers, links, ...rest }, expected) => {
  expect(routeChip({ topology: { kind: 'graph', routers, links }, ...rest })).toMatchObject(expected);
});

vectors(/^noc-candidates/, ({ at, destination, ...rest }, expected) => {
  expect(listCandidates({ ...rest, at: at.join(), destination: destination.join() })).toMatchObject(expected);
});

vectors(/^noc-burst/, ({ source, ...rest }, { hopSum, ringSum, energySum }) => {
  expect(routeChip({ ...rest, source: source.join(), controlPackets: 1 })).toMatchObject({
    hops: hopSum,
    rings: ringSum,
    energy: energySum,
  });
});

const segmentsOf = ({ d, B = 0, arrivals }) =>
  new Segments(conversionOf(arrivals[0].length, d), arrivals.length, B, words(arrivals));

vectors(/^fa-/, (input, { pairs }) => {
  const segments = segmentsOf(input);
  segments.solve();
  const pairsOf = (fibre) =>
    [...segments.sourceOfOutput.slice(8 * fibre, 8 * fibre + 8)].flatMap((from, to) =>
      from < 0 ? [] : [[from, to]],
    );
  expect(up([0, 1, 2, 3].map(pairsOf))).toEqual(pairs);
});

vectors(/^psea-(fig5$|needs)/, (input, expected) => {
  const segments = segmentsOf(input);
  segments.solve();
  const [direct, buffered] = [segments.sourceOfOutput, segments.sourceOfLine].map(
    (list) => list.filter((from) => from >= 0).length,
  );
  expect({ direct, buffered, dropped: sum(input.arrivals.flat()) - direct - buffered }).toEqual(expected);
});

vectors(/^psea-fig5c/, (input, { rounds, bufferChannelsHeld }) => {
  const counted = (lists) =>
    words(
      lists.map((list) =>
        Array.from({ length: 8 }, (_, at) => list.filter((each) => each === at + 1).length),
      ),
    );
  const segments = segmentsOf(input);
  segments.coverOutputs();
  segments.held.set(counted(input.bufferChannelsHeld));
  for (const fibre of [0, 1, 2, 3]) segments.match(fibre);
  expect([0, 1, 2, 3].map((fibre) => segments.insert(fibre, down(input.offer), 1))).toEqual([0, 0, 0, 0]);
  expect(segments.search(down(input.offer))).toBe(true);
  expect(segments).toMatchObject({ rounds, held: counted(bufferChannelsHeld) });
});

const concentratorOf = ({ N, B, k, d }) => new Concentrator(conversionOf(k, d), N, B);

vectors(/^conc-fig8/, (input, expected) => {
  const { fullCrosspoints, crosspoints, first, last } = concentratorOf(input);
  expect({
    fabric1: fullCrosspoints,
    fabric2: crosspoints,
    inputRangePerOutput: up([...first].map((from, at) => [from, last[at]])),
  }).toEqual(expected);
});

vectors(/^conc-no-spare/, (input) => {
  const [concentrator, inputOf] = [concentratorOf(input), new Int32Array(12)];
  concentrator.assign(
    new Uint8Array(28).map((_, at) => Number(input.active.includes(at + 1))),
    inputOf,
  );
  expect(up([...inputOf])).toEqual(input.active);
  const { first, last } = concentrator;
  const reach = Array.from({ length: 28 }, (_, from) =>
    [...first.keys()].filter((to) => first[to] <= from && from <= last[to]),
  );
  const offers = down(input.active).map((wavelength) => ({ fibre: 0, wavelength }));
  const carried = () => bestDelays(reach, offers, 0, new Int32Array(28), 0)[0];
  expect(carried()).toBe(12);
  reach[down(input.remove.input)] = reach[down(input.remove.input)].filter(
    (to) => to !== down(input.remove.output),
  );
  expect(carried()).toBe(11);
});

vectors(/^conc-counts/, ({ rows, ...shape }, expected) => {
  const built = rows.map((row) => concentratorOf({ ...shape, ...row }));
  expect({
    fabric1: built.map((each) => each.fullCrosspoints),
    fabric2: built.map((each) => each.crosspoints),
  }).toEqual(expected);
});

const planeOf = ({ N, M, K, L, F }) => ({
  fibres: N,
  wavelengths: M,
  middles: K,
  innerWavelengths: L,
  delayLines: F,
});

vectors(/^wopis-valid/, (input, { validPerOutput }) => {
  const validOf = (output) =>
    validWavelengths(planeOf(input), output).map(({ wavelength, delay }) => [up(wavelength), delay]);
  expect(validPerOutput.map((_, output) => validOf(output))).toEqual(validPerOutput);
});

vectors(/^wopis-stable/, (input, { scheduled, exhaustiveScheduled }) => {
  const [wanted, classOf, settings] = [-1, 0, -1].map((fill) => new Int32Array(6).fill(fill));
  input.packets.forEach(({ I, S1, O, priority }, packet) => {
    const [at, path] = [down(I) * input.M + down(S1), input.state[packet] && down(input.state[packet])];
    [wanted[at], classOf[at]] = [down(O), priority];
    if (path) settings[at] = (path[0] * input.M + path[1]) * input.L + path[2];
  });
  const slot = { parameters: planeOf(input), wanted, classOf, isBooked: () => false };
  expect(checkPaths(slot, settings, true)).toBeUndefined();
  expect(mostPlaced(slot)).toBe(exhaustiveScheduled);
  const packets = input.packets.map(({ I, S1, O, priority }, packet) => {
    const [middle, last, wavelength] = down(input.state[packet] ?? []);
    return {
      port: down(I),
      element: down(S1),
      output: down(O),
      priority,
      path: input.state[packet] && { middle, last, wavelength },
    };
  });
  const answer = solve('wopis-rhnn', { ...planeOf(input), packets });
  expect(answer).toMatchObject({
    placed: scheduled,
    mostPlaceable: exhaustiveScheduled,
    sweeps: 1,
    hasConverged: true,
  });
  settings[0] = settings[2];
  expect(checkPaths(slot, settings, false)).toMatch('used twice');
});

vectors(/^wopis-clock/, (input, expected) => {
  expect(sizeWdm({ question: 'clock', ...input })).toEqual([expected]);
});

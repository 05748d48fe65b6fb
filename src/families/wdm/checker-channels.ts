// Judges one slot's assignment of packets to channels, against general matchers that know nothing of intervals.
import type { Conversion } from './conversion.js';

type Reach = Conversion['reach'];

/** A packet at the fabric. Its fibre is -1 if there is none. */
export interface Offer {
  readonly fibre: number;
  readonly wavelength: number;
}

/**
 * Adds channels one by one along augmenting paths, each given as the packets that can take it. A covered channel
 * stays covered, so every prefix of the list gets as many packets as it can.
 */
function coverInOrder(packets: number, channels: readonly (readonly number[])[]): boolean[] {
  const channelOf = new Int32Array(packets).fill(-1);
  const seenAt = new Int32Array(packets).fill(-1);
  let covered = 0;
  const augment = (channel: number): boolean => {
    const found =
      channels[channel].find((packet) => channelOf[packet] < 0) ??
      channels[channel].find((packet) => {
        if (seenAt[packet] === covered) return false;
        seenAt[packet] = covered;
        return augment(channelOf[packet]);
      });
    if (found !== undefined) channelOf[found] = channel;
    return found !== undefined;
  };
  return channels.map((_, channel) => augment(channel) && ++covered > 0);
}

/** For each wavelength, the offers that can be converted to it. */
function takersOf(reach: Reach, offers: readonly Offer[], accepts: (fibre: number) => boolean): number[][] {
  const takers = reach.map((): number[] => []);
  offers.forEach(({ fibre, wavelength }, offer) => {
    if (accepts(fibre)) for (const to of reach[wavelength]) takers[to].push(offer);
  });
  return takers;
}

/** How many of one fibre's packets get each delay, when most are kept and their total delay is least. */
export function bestDelays(
  reach: Reach,
  offers: readonly Offer[],
  fibre: number,
  lengths: ArrayLike<number>,
  longest: number,
): number[] {
  const takers = takersOf(reach, offers, (each) => each === fibre);
  const histogram = new Array<number>(longest + 1).fill(0);
  const places = histogram.flatMap((_, delay) =>
    takers.flatMap((packets, to) => (lengths[to] <= delay ? { delay, packets } : [])),
  );
  coverInOrder(
    offers.length,
    places.map(({ packets }) => packets),
  ).forEach((isCovered, place) => {
    if (isCovered) histogram[places[place].delay]++;
  });
  return histogram;
}

/** A setting is delay × wavelengths + wavelength. `lengths` is by output channel. */
export function checkOutputLines(
  reach: Reach,
  offers: readonly Offer[],
  lengths: Int32Array,
  longest: number,
  settings: Int32Array,
  isOptimal: boolean,
): string | undefined {
  const wavelengths = reach.length;
  const delays = Array.from(lengths, (): number[] => []);
  for (const [input, { fibre, wavelength }] of offers.entries()) {
    if (settings[input] < 0) continue;
    const [to, delay] = [settings[input] % wavelengths, Math.floor(settings[input] / wavelengths)];
    if (fibre < 0 || delay > longest || !reach[wavelength].includes(to))
      return `input ${input} cannot take wavelength ${to} with delay ${delay}`;
    delays[fibre * wavelengths + to].push(delay);
  }
  const broken = delays.findIndex((list, channel) =>
    list.sort((a, b) => a - b).some((delay, place) => delay !== lengths[channel] + place),
  );
  if (broken >= 0) return `the queue of output channel ${broken} has a gap or a collision`;
  for (let first = 0; isOptimal && first < lengths.length; first += wavelengths) {
    const best = bestDelays(reach, offers, first / wavelengths, lengths.subarray(first), longest);
    const given = delays.slice(first, first + wavelengths).flat();
    const histogram = best.map((_, delay) => given.filter((each) => each === delay).length);
    if (histogram.join() !== best.join())
      return `fibre ${first / wavelengths} has packets by delay of ${histogram.join()}, where ${best.join()} is best`;
  }
  return undefined;
}

/** The most packets that can leave at once, and the most that shared delay lines can then keep. */
export function bestShared(
  reach: Reach,
  offers: readonly Offer[],
  fibres: number,
  lines: number,
): { direct: number; buffered: number } {
  const outputs = Array.from({ length: fibres }, (_, fibre) =>
    takersOf(reach, offers, (each) => each === fibre),
  ).flat();
  const shared = takersOf(reach, offers, (fibre) => fibre >= 0).flatMap((takers) =>
    new Array<number[]>(lines).fill(takers),
  );
  const covered = coverInOrder(offers.length, [...outputs, ...shared]);
  const direct = covered.slice(0, outputs.length).filter(Boolean).length;
  return { direct, buffered: covered.filter(Boolean).length - direct };
}

/** A setting is line × wavelengths + wavelength, where line 0 is the output and the delay lines follow. */
export function checkSharedLines(
  reach: Reach,
  offers: readonly Offer[],
  fibres: number,
  lines: number,
  settings: Int32Array,
): string | undefined {
  const taken = new Set<string>();
  let direct = 0;
  for (const [input, { fibre, wavelength }] of offers.entries()) {
    if (settings[input] < 0) continue;
    const [to, line] = [settings[input] % reach.length, Math.floor(settings[input] / reach.length)];
    const channel = `wavelength ${to} of ${line === 0 ? `fibre ${fibre}` : `delay line ${line - 1}`}`;
    if (fibre < 0 || line > lines || !reach[wavelength].includes(to))
      return `input ${input} cannot take ${channel}`;
    if (taken.has(channel)) return `${channel} is used twice`;
    taken.add(channel);
    if (line === 0) direct++;
  }
  const best = bestShared(reach, offers, fibres, lines);
  if (direct === best.direct && taken.size - direct === best.buffered) return undefined;
  return `${direct} packets leave and ${taken.size - direct} wait, where ${best.direct} and ${best.buffered} could`;
}

/** The weight of the heaviest matching: a flow, grown along its longest path (Bellman and Ford) while that gains. */
function heaviestMatching(weights: readonly (readonly number[])[]): number {
  const columns = weights[0].length;
  const rowOf = new Int32Array(columns).fill(-1);
  const columnOf = new Int32Array(weights.length).fill(-1);
  const viaRow = new Int32Array(columns);
  for (let total = 0; ;) {
    const gain = new Float64Array(columns).fill(-Infinity);
    const queue = new Set(weights.flatMap((_, row) => (columnOf[row] < 0 ? row : [])));
    for (const row of queue) {
      queue.delete(row);
      const before = columnOf[row] < 0 ? 0 : gain[columnOf[row]] - weights[row][columnOf[row]];
      weights[row].forEach((weight, column) => {
        if (weight === 0 || before + weight <= gain[column]) return;
        gain[column] = before + weight;
        viaRow[column] = row;
        if (rowOf[column] >= 0) queue.add(rowOf[column]);
      });
    }
    let [column, best] = [-1, 0];
    gain.forEach((each, free) => {
      if (rowOf[free] < 0 && each > best) [column, best] = [free, each];
    });
    if (best === 0) return total;
    total += best;
    while (column >= 0) {
      const row = (rowOf[column] = viaRow[column]);
      [columnOf[row], column] = [column, columnOf[row]];
    }
  }
}

/** `waiting` is by input channel and output fibre, and a setting is an output channel. */
export function checkInputLines(
  reach: Reach,
  waiting: Int32Array,
  settings: Int32Array,
  promise: 'heaviest' | 'maximal' | 'legal',
): string | undefined {
  const [wavelengths, fibres] = [reach.length, waiting.length / settings.length];
  const weightOf = (input: number, channel: number): number =>
    channel < fibres * wavelengths && reach[input % wavelengths].includes(channel % wavelengths)
      ? waiting[input * fibres + Math.floor(channel / wavelengths)]
      : 0;
  const taken = new Set<number>();
  let weight = 0;
  for (const [input, channel] of settings.entries()) {
    if (channel < 0) continue;
    if (weightOf(input, channel) === 0) return `input ${input} has nothing for output channel ${channel}`;
    if (taken.has(channel)) return `output channel ${channel} is used twice`;
    taken.add(channel);
    weight += weightOf(input, channel);
  }
  if (promise === 'legal') return undefined;
  const channels = [...new Array<number>(fibres * wavelengths).keys()];
  const weights = [...settings].map((_, input) => channels.map((channel) => weightOf(input, channel)));
  const idle = weights.findIndex(
    (row, input) => settings[input] < 0 && row.some((each, channel) => each > 0 && !taken.has(channel)),
  );
  if (idle >= 0) return `input ${idle} is idle, though a channel is free for it`;
  const best = promise === 'heaviest' ? heaviestMatching(weights) : weight;
  return weight === best ? undefined : `the matching weighs ${weight}, where ${best} is possible`;
}

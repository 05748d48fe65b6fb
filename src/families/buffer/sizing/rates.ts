// From a line's rate and a memory's timing to blocks and clocks. A rate in Gb/s is also bits a nanosecond.

/** Rounds up, but not for the error that decimal inputs leave in a whole result. */
export function roundUp(value: number): number {
  return Math.ceil(value * (1 - 1e-12));
}

export function powerOfTwoFrom(least: number): number {
  let power = 1;
  while (power < least) power *= 2;
  return power;
}

export function transferNs(bytes: number, lineRateGbps: number): number {
  return (8 * bytes) / lineRateGbps;
}

/** B = 2RT: what the line brings while a DRAM does one write and one read. */
export function fullBlockBytes(lineRateGbps: number, accessNs: number): number {
  return roundUp((lineRateGbps * accessNs) / 4);
}

/** The same in cells, as a power of two. */
export function fullBlockCells(lineRateGbps: number, accessNs: number, cellBytes: number): number {
  return powerOfTwoFrom(fullBlockBytes(lineRateGbps, accessNs) / cellBytes);
}

/** k = ⌈2RT/b⌉. With the smallest block that a part can move, it is the largest k of any use. */
export function dramsForBlock(lineRateGbps: number, accessNs: number, blockBytes: number): number {
  return Math.ceil(fullBlockBytes(lineRateGbps, accessNs) / blockBytes);
}

export interface MemoryNeeds {
  readonly bandwidthGbps: number;
  readonly capacityBytes: number;
  /** What a memory with no cache before it would need. */
  readonly accessNs: number;
}

/** Many TCP flows share a round trip's worth of buffer by the square root of their number. */
export function memoryNeeds(
  lineRateGbps: number,
  roundTripMs: number,
  minPacketBytes: number,
  tcpFlows = 1,
): MemoryNeeds {
  return {
    bandwidthGbps: 2 * lineRateGbps,
    capacityBytes: roundUp((lineRateGbps * roundTripMs * 1e6) / 8 / Math.sqrt(tcpFlows)),
    accessNs: transferNs(minPacketBytes, 2 * lineRateGbps),
  };
}

/** The share of time that the data bus works when banks are not interleaved. Each further burst lengthens an access. */
export function unbankedBusUse(accessNs: number, burstNs: number, bursts: number): number {
  return (bursts * burstNs) / (accessNs + (bursts - 1) * burstNs);
}

export function refreshShare(commands: number, commandNs: number, periodMs: number): number {
  return (commands * commandNs) / (periodMs * 1e6);
}

/** Of a 4 Gbit DDR3 chip. */
export const DDR3_REFRESH_SHARE = refreshShare(8192, 300, 64);

export interface Framing {
  readonly minPacketBytes: number;
  readonly maxPacketBytes: number;
  readonly gapBytes: number;
}

export const ETHERNET: Framing = { minPacketBytes: 64, maxPacketBytes: 1518, gapBytes: 20 };

/** R = wk/2T: the line that k DRAMs keep up with, at a bus word a block. */
export function busLineRateGbps(wordBytes: number, drams: number, accessNs: number): number {
  return (4 * wordBytes * drams) / accessNs;
}

export interface BusClock {
  /** One clock for each of the shortest packets: no bus is wide enough to run slower. */
  readonly floorMHz: number;
  /** The narrowest bus that runs at `floorMHz`. */
  readonly floorWordBytes: number;
  /** Mutter's equations 4.1 and 4.4, which assume a word no shorter than a packet. */
  readonly publishedMHz: number;
  /** For the worst of all packet lengths. */
  readonly requiredMHz: number;
}

/** The clock of a bus whose word carries one packet only. */
export function busClock(lineRateGbps: number, wordBytes: number, framing = ETHERNET): BusClock {
  const { minPacketBytes, maxPacketBytes, gapBytes } = framing;
  const clockFor = (packetBytes: number): number =>
    (1000 * Math.ceil(packetBytes / wordBytes)) / transferNs(packetBytes + gapBytes, lineRateGbps);
  const floorMHz = 1000 / transferNs(minPacketBytes + gapBytes, lineRateGbps);
  // The clock peaks one byte past each whole word, and the peaks only rise or only fall.
  const worstLengths = [
    minPacketBytes,
    Math.ceil(minPacketBytes / wordBytes) * wordBytes + 1,
    Math.floor((maxPacketBytes - 1) / wordBytes) * wordBytes + 1,
  ].filter((length) => length >= minPacketBytes && length <= maxPacketBytes);
  return {
    floorMHz,
    floorWordBytes: 2 * minPacketBytes + gapBytes - 1,
    publishedMHz: Math.max(floorMHz, clockFor(wordBytes + 1)),
    requiredMHz: Math.max(...worstLengths.map(clockFor)),
  };
}

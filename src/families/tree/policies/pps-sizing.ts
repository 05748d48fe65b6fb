export interface PpsQuestion {
  ports: number;
  slotNanoseconds: number;
  /** The time to compute and load one round's configurations. */
  roundNanoseconds: number;
  /** Default 1 for each. */
  load?: number | undefined;
  meanBurst?: number | undefined;
  speedup?: number | undefined;
}

export interface PpsAnswer {
  /** The slots that a round must last. */
  pps: number;
  /** load × pps / (meanBurst × speedup): the bursts that arrive at an input for each matching. */
  burstsPerMatching: number;
  /** Whether the frame, and so the delay, can grow as log N, or must grow as N. */
  regime: 'logarithmic' | 'linear';
  /** Necessary, not sufficient: confirm it by simulation. */
  leastFrameRounds: number;
  /** The longest round that stays logarithmic; 0 if not even one slot does. */
  longestLogarithmicRoundNanoseconds: number;
}

/** The least x with x ≥ 1 - exp(-g x) beyond 0: the share of its outputs for which a frame must have a matching. */
export function leastFrameShare(burstsPerMatching: number): number {
  if (burstsPerMatching <= 1) return 0;
  let [low, high] = [0, 1];
  while (high - low > 1e-12) {
    const middle = (low + high) / 2;
    if (middle < -Math.expm1(-burstsPerMatching * middle)) low = middle;
    else high = middle;
  }
  return low;
}

/** The most pps / meanBurst that a frame of ports / `portsPerRound` rounds can clear at full load. */
export function mostPps(portsPerRound: number): number {
  return portsPerRound * Math.log(portsPerRound / (portsPerRound - 1));
}

/** The outputs that so many packets with uniform destinations touch, on average. */
export function outputsTouched(ports: number, packets: number): { exact: number; approximate: number } {
  return {
    exact: ports * (1 - (1 - 1 / ports) ** packets),
    approximate: -ports * Math.expm1(-packets / ports),
  };
}

export function logarithmicRounds(ports: number): number {
  return Math.max(1, Math.ceil(Math.log(ports)));
}

export function sizeRounds(question: PpsQuestion): PpsAnswer {
  const { ports, slotNanoseconds, roundNanoseconds, load = 1, meanBurst = 1, speedup = 1 } = question;
  // A round has to cover the computation, so this rounds up. The margins keep exact multiples whole.
  const pps = Math.max(1, Math.ceil(roundNanoseconds / slotNanoseconds - 1e-9));
  const burstsPerMatching = (load * pps) / (meanBurst * speedup);
  return {
    pps,
    burstsPerMatching,
    regime: burstsPerMatching > 1 ? 'linear' : 'logarithmic',
    leastFrameRounds: Math.max(1, Math.ceil((leastFrameShare(burstsPerMatching) * ports) / speedup)),
    longestLogarithmicRoundNanoseconds: Math.floor((meanBurst * speedup) / load + 1e-9) * slotNanoseconds,
  };
}

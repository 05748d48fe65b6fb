// Saturated throughputs of the finite-buffer designs as N grows without limit, from Chang and Lee.

/** Where a function that rises through zero between 0 and 1 does so. */
function rootOf(rising: (load: number) => number): number {
  let [low, high] = [0, 1];
  for (let step = 0; step < 50; step++) {
    const middle = (low + high) / 2;
    if (rising(middle) > 0) high = middle;
    else low = middle;
  }
  return low;
}

export function frameRetryThroughput(frameSlots: number): {
  lowerBound: number;
  approximation: number;
  exact: number;
} {
  const c = 2 * (Math.PI + 1) * frameSlots;
  const meanBlocked = (load: number): number => {
    let total = (1 - frameSlots * (1 - load) ** 2) / (2 * (1 - load));
    for (let root = 1; root < frameSlots; root++) {
      // The roots come in conjugate pairs, so the imaginary parts of 1 / (1 - z) cancel.
      const [re, im] = rootInsideCircle((2 * Math.PI * root) / frameSlots, load);
      total += (1 - re) / ((1 - re) ** 2 + im ** 2);
    }
    return total;
  };
  return {
    lowerBound: 1 - 2 / (Math.sqrt(8 * frameSlots + 1) + 1),
    approximation: (c + 1 - Math.sqrt(2 * c + 1)) / c,
    exact: rootOf((load) => meanBlocked(load) - frameSlots),
  };
}

/** Newton's method from 0 on z = e^(i angle) e^(load (z - 1)). */
function rootInsideCircle(angle: number, load: number): [number, number] {
  let [re, im] = [0, 0];
  for (let step = 0, change = 1; step < 100 && change > 1e-14; step++) {
    const size = Math.exp(load * (re - 1));
    const [wRe, wIm] = [size * Math.cos(angle + load * im), size * Math.sin(angle + load * im)];
    const [fRe, fIm, slopeRe, slopeIm] = [re - wRe, im - wIm, 1 - load * wRe, -load * wIm];
    const norm = slopeRe ** 2 + slopeIm ** 2;
    re -= (fRe * slopeRe + fIm * slopeIm) / norm;
    im -= (fIm * slopeRe - fRe * slopeIm) / norm;
    change = Math.hypot(fRe, fIm);
  }
  return [re, im];
}

/** With no limit on forward tries: the most that is stable, and what leaves in overload. */
export function unlimitedMailboxThroughput(): { stable: number; overloaded: number } {
  const skipped = (load: number): number =>
    (1 - Math.exp(-load) - load * Math.exp(-load)) / (load * (1 - Math.exp(-load)));
  const rootWith = (skips: (load: number) => number): number =>
    rootOf((load) => load / (2 * (1 - load)) + skips(load) - 1 / load);
  return { stable: rootWith(skipped), overloaded: rootWith(() => skipped(1)) };
}

/** A rough model, which takes collisions to be independent. Simulation peaks higher, and at 3 tries. */
export function roughMailboxThroughput(forwardTries: number): number {
  const indexGrowth = (load: number): number =>
    (load *
      (forwardTries * load ** (forwardTries + 2) - (forwardTries + 1) * load ** (forwardTries + 1) + load)) /
    (1 - load);
  return rootOf((load) => Math.max(load + load ** (forwardTries + 1), indexGrowth(load)) - 1);
}

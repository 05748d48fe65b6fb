// Judges linecard schedules by their definition. It shares no code with what builds them.

export type ScheduleLevel = 'L-L' | 'L-G' | 'G-G';

export interface ScheduleViolation {
  readonly message: string;
  /** These are present where more cards of one group reach another than there are links. */
  readonly slot?: number;
  readonly fromGroup?: number;
  readonly toGroup?: number;
  readonly count?: number;
  readonly limit?: number;
}

const MOST_VIOLATIONS = 100;

/**
 * `table[slot × N + card]` is the card reached (L-L) or its group (L-G). In a G-G table it does not matter which
 * card of a group has which entry. Returns the first hundred violations.
 */
export function checkScheduleTable(
  sizes: ArrayLike<number>,
  level: ScheduleLevel,
  table: ArrayLike<number>,
): ScheduleViolation[] {
  const groupOf = Array.from(sizes).flatMap((size, group) => new Array<number>(size).fill(group));
  const cards = groupOf.length;
  const target = level === 'L-L' ? 'card' : 'group';
  const targets = level === 'L-L' ? cards : sizes.length;
  const share = (reached: number): number => (level === 'L-L' ? 1 : sizes[reached]);
  if (table.length !== cards * cards) return [{ message: `${cards} cards need a frame of ${cards} slots` }];

  const violations: ScheduleViolation[] = [];
  const overFrame = new Int32Array((level === 'G-G' ? sizes.length : cards) * targets);
  const inSlot = new Int32Array(targets);
  const between = new Int32Array(sizes.length ** 2);
  for (let slot = 0; slot < cards && violations.length < MOST_VIOLATIONS; slot++) {
    inSlot.fill(0);
    between.fill(0);
    for (let card = 0; card < cards; card++) {
      const reached = table[slot * cards + card];
      if (!(reached >= 0 && reached < targets))
        return [
          { message: `in slot ${slot}, card ${card} reaches ${target} ${reached}, which does not exist` },
        ];
      inSlot[reached]++;
      overFrame[(level === 'G-G' ? groupOf[card] : card) * targets + reached]++;
      between[groupOf[card] * sizes.length + (level === 'L-L' ? groupOf[reached] : reached)]++;
    }
    inSlot.forEach((count, reached) => {
      if (count <= share(reached)) return;
      violations.push({
        message: `in slot ${slot}, ${count} cards reach ${target} ${reached}, which takes ${share(reached)}`,
      });
    });
    between.forEach((count, pair) => {
      const [fromGroup, toGroup] = [Math.floor(pair / sizes.length), pair % sizes.length];
      const limit = Math.ceil((sizes[fromGroup] * sizes[toGroup]) / cards);
      if (count <= limit) return;
      const message = `in slot ${slot}, ${count} cards of group ${fromGroup} reach group ${toGroup}; the limit is ${limit}`;
      violations.push({ message, slot, fromGroup, toGroup, count, limit });
    });
  }
  for (let at = 0; at < overFrame.length && violations.length < MOST_VIOLATIONS; at++) {
    const [sender, reached] = [Math.floor(at / targets), at % targets];
    const due = share(reached) * (level === 'G-G' ? sizes[sender] : 1);
    if (overFrame[at] === due) continue;
    violations.push({
      message: `${level === 'G-G' ? 'group' : 'card'} ${sender} reaches ${target} ${reached} in ${overFrame[at]} slots of the frame, not ${due}`,
    });
  }
  return violations.slice(0, MOST_VIOLATIONS);
}

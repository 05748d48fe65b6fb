// Follows the light through a chassis's tables: card, crossbar, MEMS switch, crossbar, card. It shares no code
// with what plans them, and never sees the plan.

export interface ChassisTables {
  /** The cards present in each group. */
  readonly sizes: ArrayLike<number>;
  /** By switch. */
  readonly isWorking: ArrayLike<number>;
  /** At switch × groups + group: the group that it is joined to, or -1. */
  readonly links: ArrayLike<number>;
  /** At slot × N + card: the switch that the card sends to, and the one that it listens to. */
  readonly sending: Uint16Array;
  readonly receiving: Uint16Array;
}

/** The first thing wrong, if there is one. */
export function walkTables(tables: ChassisTables): string | undefined {
  return checkSwitches(tables) ?? checkSlots(tables);
}

function checkSwitches({ sizes, isWorking, links }: ChassisTables): string | undefined {
  const groups = sizes.length;
  if (links.length !== isWorking.length * groups) return 'the mirrors are not those of this chassis';
  for (let number = 0; number < isWorking.length; number++) {
    const reached = new Set<number>();
    for (let from = 0; from < groups; from++) {
      const to = links[number * groups + from];
      if (to < 0) continue;
      if (!isWorking[number]) return `switch ${number} is dead, but has a link`;
      if (to >= groups) return `switch ${number} leads to group ${to}, which does not exist`;
      if (reached.has(to)) return `switch ${number} joins two groups to group ${to}`;
      reached.add(to);
    }
  }
  return undefined;
}

function checkSlots({ sizes, isWorking, links, sending, receiving }: ChassisTables): string | undefined {
  const [groups, switches] = [sizes.length, isWorking.length];
  const groupOf = Int32Array.from(
    Array.from(sizes).flatMap((size, group) => new Array<number>(size).fill(group)),
  );
  const cards = groupOf.length;
  if (sending.length !== cards * cards || receiving.length !== cards * cards)
    return `${cards} cards need tables of ${cards} slots`;
  const rowWords = (cards + 31) >> 5;
  const met = new Int32Array(cards * rowWords);
  // For each fibre into a group: the card that listens to it in this slot. Light that arrives clears it, so a
  // fibre that is lit twice has no listener the second time.
  const listener = new Int32Array(switches * groups).fill(-1);
  for (let slot = 0, first = 0; slot < cards; slot++, first += cards) {
    for (let card = 0; card < cards; card++) {
      const number = receiving[first + card];
      if (number >= switches) return `in slot ${slot}, card ${card} listens to no switch`;
      const fibre = number * groups + groupOf[card];
      if (listener[fibre] >= 0)
        return `in slot ${slot}, cards ${listener[fibre]} and ${card} both listen to switch ${number}`;
      listener[fibre] = card;
    }
    for (let card = 0; card < cards; card++) {
      const number = sending[first + card];
      const to = number < switches ? links[number * groups + groupOf[card]] : -1;
      if (to < 0) return `in slot ${slot}, card ${card} sends to switch ${number}, which leads nowhere`;
      const receiver = listener[number * groups + to];
      if (receiver < 0)
        return `in slot ${slot}, card ${card} sends to switch ${number}, whose fibre is taken or has no listener`;
      listener[number * groups + to] = -1;
      const word = card * rowWords + (receiver >> 5);
      if (met[word] & (1 << receiver)) return `in slot ${slot}, card ${card} meets card ${receiver} again`;
      met[word] |= 1 << receiver;
    }
  }
  // Each card met N others, none twice, so it met them all.
  return undefined;
}

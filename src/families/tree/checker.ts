// Judges a circuit-switched tree's settings, and a fat-tree switch's, by following the signals.

interface Call {
  readonly source: number;
  readonly destinations: readonly number[];
}

const SIDES = ['L', 'R', 'P'];

/** The most calls on one channel. A multicast counts once. */
export function widthOf(leaves: number, calls: readonly Call[]): number {
  const users = new Int32Array(4 * leaves);
  for (const { source, destinations } of calls) {
    const channels = new Set<number>();
    for (const destination of destinations) {
      for (let up = leaves + source, down = leaves + destination; up !== down; up >>= 1, down >>= 1)
        channels.add(2 * up).add(2 * down + 1);
    }
    for (const channel of channels) users[channel]++;
  }
  return Math.max(...users);
}

/** `switches` has the connections, such as "L>R", of each switch by its heap number. */
export function checkTreeRound(
  leaves: number,
  switches: Readonly<Record<number, readonly string[] | undefined>>,
  calls: readonly Call[],
): string[] {
  const violations: string[] = [];
  const unused = new Set<string>();
  for (const [node, connections = []] of Object.entries(switches)) {
    for (const each of connections) unused.add(`${each} at switch ${node}`);
    for (const side of SIDES) {
      if (connections.filter((each) => each[2] === side).length > 1)
        violations.push(`side ${side} of switch ${node} has two drivers`);
      if (connections.includes(`${side}>${side}`))
        violations.push(`switch ${node} turns side ${side} back on itself`);
    }
  }
  if (violations.length > 0) return violations;
  /** The leaves that a signal reaches after entering a node by a side; -1 if it leaves by the top. */
  const follow = (node: number, side: string): number[] => {
    if (node >= leaves || node === 0) return [Math.max(-1, node - leaves)];
    return (switches[node] ?? []).flatMap((each) => {
      if (!each.startsWith(side)) return [];
      unused.delete(`${each} at switch ${node}`);
      return each[2] === 'P'
        ? follow(node >> 1, SIDES[node & 1])
        : follow(2 * node + SIDES.indexOf(each[2]), 'P');
    });
  };
  const listed = (some: readonly number[]): string => some.toSorted((a, b) => a - b).join(', ');
  for (const { source, destinations } of calls) {
    const reached = listed(follow((leaves + source) >> 1, SIDES[source & 1]));
    if (reached !== listed(destinations))
      violations.push(`leaf ${source} reaches [${reached}], not [${listed(destinations)}]`);
  }
  return [...violations, ...[...unused].map((each) => `${each} carries nothing`)];
}

/**
 * `pes[row][column]` has a PE's groups of ports, such as "NS EW". Inputs enter the bottom row from the south, and
 * outputs leave the top row by the north. A row has one link across each cut, so no cut can have more buses than rows.
 */
export function checkMeshBuses(
  pes: readonly (readonly string[])[],
  pairs: readonly (readonly [number, number])[],
  sources: readonly number[],
  ready: readonly number[],
): string[] {
  const MOVES: Record<string, [number, number, string]> = {
    N: [-1, 0, 'S'],
    S: [1, 0, 'N'],
    E: [0, 1, 'W'],
    W: [0, -1, 'E'],
  };
  const owners = new Map<string, number>();
  return pairs.flatMap(([source, destination]) => {
    if (!sources.includes(source) || !ready.includes(destination))
      return `input ${source} has no packet, or output ${destination} is not ready`;
    let [row, column, side] = [pes.length - 1, source, 'S'];
    while (row >= 0) {
      const group = (pes.at(row)?.[column] ?? '').split(' ').find((each) => each.includes(side));
      if (group?.length !== 2)
        return `the bus of input ${source} ${group ? 'forks' : 'ends'} at row ${row}, column ${column}`;
      const link = `${row} ${column} ${group}`;
      if (owners.has(link)) return `inputs ${owners.get(link) ?? ''} and ${source} share a bus`;
      owners.set(link, source);
      const [down, right, next] = MOVES[group.replace(side, '')];
      [row, column, side] = [row + down, column + right, next];
    }
    return column === destination ? [] : `input ${source} reaches output ${column}, not ${destination}`;
  });
}

import { UnmetError } from './errors.js';

export interface StateSpace<Node, Move> {
  readonly start: Node;
  /** Equal for nodes that behave alike. Sorting the queues here cuts their symmetry. */
  keyOf(node: Node): string;
  /** Must not change `node`. */
  successors(node: Node): Iterable<readonly [Move, Node]>;
  measure(node: Node): number;
}

export interface WorstState<Move> {
  readonly peak: number;
  /** A shortest list of moves from the start to a state with that measure. */
  readonly witness: Move[];
  readonly states: number;
}

interface Trail<Move> {
  readonly move: Move;
  readonly before: Trail<Move> | undefined;
}

/** Breadth-first search of every reachable state, for the one with the largest measure. */
export function searchStates<Node, Move>(
  space: StateSpace<Node, Move>,
  mostStates = 500_000,
): WorstState<Move> {
  const seen = new Set([space.keyOf(space.start)]);
  let peak = space.measure(space.start);
  let worst: Trail<Move> | undefined;
  for (let layer: [Node, Trail<Move> | undefined][] = [[space.start, undefined]]; layer.length > 0;) {
    const next: typeof layer = [];
    for (const [node, before] of layer) {
      for (const [move, reached] of space.successors(node)) {
        if (seen.size === seen.add(space.keyOf(reached)).size) continue;
        if (seen.size > mostStates)
          throw new UnmetError(`the search passed ${mostStates} states; try a smaller size`);
        const trail = { move, before };
        if (space.measure(reached) > peak) [peak, worst] = [space.measure(reached), trail];
        next.push([reached, trail]);
      }
    }
    layer = next;
  }
  const witness: Move[] = [];
  for (let trail = worst; trail; trail = trail.before) witness.push(trail.move);
  return { peak, witness: witness.reverse(), states: seen.size };
}

import { HeaviestMatching } from '../../../kernels/heaviest-matching.js';
import { Matching } from '../../../kernels/matching.js';
import type { Random } from '../../../kernels/random.js';
import type { MatcherName } from '../part.js';
import { RMeshMatcher } from './rmesh-matching.js';

/** Connections that hold for a round: each input's output or -1, and the packets that are promised to it. */
export interface Transfer {
  readonly outputs: Int32Array;
  readonly packets: Int32Array;
}

/** Clears a snapshot of the queues, a matching at a time. */
export class SnapshotScheduler {
  /** Row by row: what no matching has taken yet. A caller may lower an entry. */
  readonly snapshot: Float64Array;
  /** The pairs that may still have packets. */
  private readonly pairs: Int32Array;
  private pairCount = 0;
  private turn = 0;
  private readonly graph: Matching;
  private readonly mesh: RMeshMatcher;
  private readonly heaviest: HeaviestMatching;
  private readonly rowOf: Int32Array;
  private readonly columnOf: Int32Array;
  private readonly portOf: Int32Array;

  constructor(
    private readonly ports: number,
    private readonly pps: number,
    private readonly matcher: MatcherName,
    private readonly random: Random,
  ) {
    this.snapshot = new Float64Array(ports * ports);
    this.pairs = new Int32Array(ports * ports);
    this.graph = new Matching(ports);
    this.mesh = new RMeshMatcher(ports);
    this.heaviest = new HeaviestMatching(ports);
    [this.rowOf, this.columnOf, this.portOf] = [0, 1, 2].map(() => new Int32Array(ports));
  }

  get packetsLeft(): number {
    let total = 0;
    for (let at = 0; at < this.pairCount; at++) total += this.snapshot[this.pairs[at]];
    return total;
  }

  begin(packetsOf: (pair: number) => number): void {
    const { snapshot, pairs } = this;
    this.pairCount = 0;
    for (let pair = 0; pair < snapshot.length; pair++)
      if ((snapshot[pair] = packetsOf(pair)) > 0) pairs[this.pairCount++] = pair;
  }

  next(): Transfer {
    const { ports, pps, snapshot, pairs } = this;
    let kept = 0;
    for (let at = 0; at < this.pairCount; at++) if (snapshot[pairs[at]] > 0) pairs[kept++] = pairs[at];
    this.pairCount = kept;
    const [outputs, packets] = [new Int32Array(ports).fill(-1), new Int32Array(ports)];
    if (this.matcher === 'maximum') this.matchMost(outputs);
    else if (this.matcher === 'maximal') this.matchGreedily(outputs);
    else if (this.matcher === 'mwm') this.heaviest.match((pair) => snapshot[pair], outputs);
    else this.mesh.matchInTurn((pair) => snapshot[pair] > 0, outputs, this.turn++);
    outputs.forEach((output, input) => {
      if (output >= 0)
        snapshot[input * ports + output] -= packets[input] = Math.min(pps, snapshot[input * ports + output]);
    });
    return { outputs, packets };
  }

  /** The ports are renumbered at random each time, which breaks ties fairly. */
  private matchMost(outputs: Int32Array): void {
    const { ports, pairs, graph, random, rowOf, columnOf, portOf } = this;
    random.permutation(rowOf);
    random.permutation(columnOf).forEach((column, output) => (portOf[column] = output));
    graph.clear();
    for (let at = 0; at < this.pairCount; at++)
      graph.allow(rowOf[(pairs[at] / ports) | 0], columnOf[pairs[at] % ports]);
    for (let row = 0; row < ports; row++) graph.augment(row);
    for (let input = 0; input < ports; input++)
      if (graph.columnOf[rowOf[input]] >= 0) outputs[input] = portOf[graph.columnOf[rowOf[input]]];
  }

  private matchGreedily(outputs: Int32Array): void {
    const { ports, pairs, pairCount, portOf: isTaken } = this;
    isTaken.fill(0);
    this.random.shuffle(pairs, pairCount);
    for (let at = 0; at < pairCount; at++) {
      const [input, output] = [(pairs[at] / ports) | 0, pairs[at] % ports];
      if (outputs[input] >= 0 || isTaken[output]) continue;
      outputs[input] = output;
      isTaken[output] = 1;
    }
  }
}

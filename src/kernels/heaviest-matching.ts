import { Assignment, type WeightedEdges } from './assignment.js';

/** The matching whose pairs weigh most in all. Pairs that weigh nothing are left out. */
export class HeaviestMatching {
  private readonly assignment: Assignment;
  private readonly edges: WeightedEdges;

  constructor(private readonly ports: number) {
    this.assignment = new Assignment(ports);
    const [start, end, column] = [
      new Int32Array(ports),
      new Int32Array(ports),
      new Int32Array(ports * ports),
    ];
    this.edges = { start, end, column, weight: new Float64Array(ports * ports) };
  }

  /** Writes each input's output, or -1. */
  match(weightOf: (pair: number) => number, outputs: Int32Array): void {
    const { ports, assignment, edges } = this;
    for (let input = 0, edge = 0; input < ports; edges.end[input++] = edge) {
      edges.start[input] = edge;
      for (let output = 0; output < ports; output++)
        if ((edges.weight[edge] = weightOf(input * ports + output)) > 0) edges.column[edge++] = output;
    }
    assignment.solve(edges);
    for (let input = 0; input < ports; input++)
      outputs[input] = assignment.edgeOf[input] < 0 ? -1 : edges.column[assignment.edgeOf[input]];
  }
}

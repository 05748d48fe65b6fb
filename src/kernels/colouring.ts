/**
 * A proper colouring of a bipartite multigraph's edges, built an edge at a time. Each colour is a matching.
 * Input u is vertex u, and output v is vertex size + v.
 */
export class Colouring {
  /** At vertex × colours + colour: the vertex at the edge's other end, or -1. */
  private readonly mates: Int16Array;
  private readonly words: number;
  private readonly freeMasks: Int32Array;

  constructor(
    private readonly size: number,
    readonly colours: number,
  ) {
    this.words = (colours + 31) >> 5;
    this.mates = new Int16Array(2 * size * colours).fill(-1);
    this.freeMasks = new Int32Array(2 * size * this.words).fill(-1);
    if (colours % 32 === 0) return;
    for (let at = this.words - 1; at < this.freeMasks.length; at += this.words)
      this.freeMasks[at] = ~(-1 << colours);
  }

  /** -1 if the input has no edge of that colour. */
  outputOf(input: number, colour: number): number {
    const mate = this.mates[input * this.colours + colour];
    return mate < 0 ? -1 : mate - this.size;
  }

  isFreeAtInput(input: number, colour: number): boolean {
    return this.mates[input * this.colours + colour] < 0;
  }

  isFreeAtOutput(output: number, colour: number): boolean {
    return this.mates[(this.size + output) * this.colours + colour] < 0;
  }

  /** The colour must be free at both ends. */
  place(input: number, output: number, colour: number): void {
    const vertex = this.size + output;
    this.mates[input * this.colours + colour] = vertex;
    this.mates[vertex * this.colours + colour] = input;
    this.toggle(input, colour);
    this.toggle(vertex, colour);
  }

  /** The input must have an edge of that colour. */
  remove(input: number, colour: number): void {
    for (const vertex of [input, this.mates[input * this.colours + colour]]) {
      this.mates[vertex * this.colours + colour] = -1;
      this.toggle(vertex, colour);
    }
  }

  /** Gives the edge the lowest colour that is free at both ends. False if there is none. */
  placeGreedily(input: number, output: number): boolean {
    const colour = this.lowestFree(input, this.size + output);
    if (colour >= 0) this.place(input, output, colour);
    return colour >= 0;
  }

  /** Places an edge whose ends each have a free colour, exchanging their lowest two if they share none. */
  placeByExchange(input: number, output: number): void {
    if (this.placeGreedily(input, output)) return;
    const vertex = this.size + output;
    this.exchange(input, output, this.lowestFree(input, input), this.lowestFree(vertex, vertex));
  }

  /** Frees `atInput` at the output too, by exchanging it with `atOutput` along their path, and uses it. */
  exchange(input: number, output: number, atInput: number, atOutput: number): void {
    const { mates, colours } = this;
    const start = this.size + output;
    let vertex = start;
    for (let leaving = atInput, entering = atOutput; ;) {
      const at = vertex * colours;
      const next = mates[at + leaving];
      mates[at + leaving] = mates[at + entering];
      mates[at + entering] = next;
      if (next < 0) break;
      vertex = next;
      const used = leaving;
      leaving = entering;
      entering = used;
    }
    // Vertices inside the path keep both colours.
    this.toggle(start, atInput);
    this.toggle(start, atOutput);
    this.toggle(vertex, atInput);
    this.toggle(vertex, atOutput);
    this.place(input, output, atInput);
  }

  /** The edges that `exchange` would recolour. */
  pathLength(output: number, atInput: number, atOutput: number): number {
    let length = 0;
    for (let vertex = this.size + output; ; length++) {
      vertex = this.mates[vertex * this.colours + (length % 2 === 0 ? atInput : atOutput)];
      if (vertex < 0) return length;
    }
  }

  private lowestFree(one: number, other: number): number {
    const { words, freeMasks } = this;
    for (let word = 0; word < words; word++) {
      const both = freeMasks[one * words + word] & freeMasks[other * words + word];
      if (both !== 0) return 32 * word + 31 - Math.clz32(both & -both);
    }
    return -1;
  }

  private toggle(vertex: number, colour: number): void {
    this.freeMasks[vertex * this.words + (colour >> 5)] ^= 1 << colour;
  }
}

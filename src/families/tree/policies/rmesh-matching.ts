import { DirectHalving, type HalvingEngine } from '../logic/halving.js';

/** A maximal matching by halving degrees. It favours the PEs near its origin, so callers move that. */
export class RMeshMatcher {
  /** Of the last matching. */
  iterations = 0;
  halvings = 0;
  private readonly requests: Uint8Array;
  private readonly active: Uint8Array;

  constructor(
    private readonly ports: number,
    private readonly engine: HalvingEngine = new DirectHalving(ports),
  ) {
    this.requests = new Uint8Array(ports * ports);
    this.active = new Uint8Array(ports * ports);
  }

  /** PE (0, 0) stands for that input and output. Writes each input's output, or -1. */
  match(isWanted: (pair: number) => boolean, outputs: Int32Array, originInput = 0, originOutput = 0): void {
    const { ports, engine, requests, active } = this;
    const inputOf = (pe: number): number => (Math.floor(pe / ports) + originInput) % ports;
    const outputOf = (pe: number): number => (pe + originOutput) % ports;
    for (let pe = 0; pe < requests.length; pe++)
      requests[pe] = Number(isWanted(inputOf(pe) * ports + outputOf(pe)));
    outputs.fill(-1);
    this.iterations = this.halvings = 0;
    do {
      this.iterations++;
      active.set(requests);
      for (; engine.isCrowded(active); this.halvings++) engine.halve(active);
      for (let pe = active.indexOf(1); pe >= 0; pe = active.indexOf(1, pe + 1))
        outputs[inputOf(pe)] = outputOf(pe);
    } while (engine.strike(requests, active));
  }

  /** The origin visits every PE in ports² turns, so that no pair is starved. */
  matchInTurn(isWanted: (pair: number) => boolean, outputs: Int32Array, turn: number): void {
    const { ports } = this;
    this.match(isWanted, outputs, turn % ports, (turn + Math.floor(turn / ports)) % ports);
  }
}

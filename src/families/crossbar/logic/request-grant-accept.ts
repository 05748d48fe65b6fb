import { draw } from '../../../kernels/draw.js';
import { anyOf, everyPort, firstFrom, firstInWord, lowestBit } from '../../../kernels/port-sets.js';
import type { Meters } from '../../../machines/meters.js';
import { GRANT } from '../events.js';
import type { Ledger } from './ledger.js';
import type { Arbiter, Requests } from './voq-switch.js';

export interface Discipline {
  readonly rounds: number;
  /** If given, choices are made at random from this seed. */
  readonly seed: number | undefined;
  /** Whether an output's pointer passes every input that it grants, or only one that accepts. */
  readonly movesOnGrant: boolean;
}

/** In each round, every free output grants one request and every input accepts one grant. Pointers move in the first. */
export class RequestGrantAccept implements Arbiter {
  private readonly ports: number;
  private readonly meters: Meters;
  private readonly grantPointers: Int32Array;
  private readonly acceptPointers: Int32Array;
  private readonly everyPort: Int32Array;
  private readonly freeInputs: Int32Array;
  private readonly freeOutputs: Int32Array;
  private readonly grantedInputs: Int32Array;
  /** For each input, the outputs that grant it. */
  private readonly grants: Int32Array;
  private draws = 0;

  constructor(
    { ports, state, meters }: Ledger,
    private readonly requests: Requests,
    private readonly discipline: Discipline,
  ) {
    this.ports = ports;
    this.meters = meters;
    this.grantPointers = state.int32(ports);
    this.acceptPointers = state.int32(ports);
    this.everyPort = everyPort(ports);
    this.freeInputs = new Int32Array(requests.words);
    this.freeOutputs = new Int32Array(requests.words);
    this.grantedInputs = new Int32Array(requests.words);
    this.grants = new Int32Array(ports * requests.words);
  }

  match(outputs: Int32Array, phase: number): void {
    const { everyPort, freeInputs, freeOutputs } = this;
    if (everyPort.length === 1 && this.discipline.seed === undefined) {
      this.matchInOneWord(outputs, phase);
      return;
    }
    if (phase === 0) this.draws = 0;
    for (let word = 0; word < everyPort.length; word++)
      freeInputs[word] = freeOutputs[word] = everyPort[word];
    for (let round = 0; round < this.discipline.rounds && this.grant(phase, round); round++)
      this.accept(outputs, round);
  }

  /** The same by pointers for up to 32 ports, where each set stays in a register. */
  private matchInOneWord(outputs: Int32Array, phase: number): void {
    const { grants, grantPointers, acceptPointers, meters } = this;
    const { rounds, movesOnGrant } = this.discipline;
    const { byOutput } = this.requests;
    let freeInputs = this.everyPort[0];
    let freeOutputs = freeInputs;
    for (let round = 0; round < rounds && freeOutputs !== 0; round++) {
      let grantedInputs = 0;
      for (let bits = freeOutputs; bits !== 0; bits &= bits - 1) {
        const output = lowestBit(bits);
        const asking = byOutput[output] & freeInputs;
        if (asking === 0) {
          freeOutputs ^= 1 << output;
          continue;
        }
        const input = firstInWord(asking, grantPointers[output]);
        grants[input] |= 1 << output;
        grantedInputs |= 1 << input;
        if (round === 0 && movesOnGrant) grantPointers[output] = this.after(input);
        meters.emit(GRANT, input, output, phase, round);
      }
      freeInputs ^= grantedInputs;
      for (let bits = grantedInputs; bits !== 0; bits &= bits - 1) {
        const input = lowestBit(bits);
        const output = firstInWord(grants[input], acceptPointers[input]);
        outputs[input] = output;
        freeOutputs ^= 1 << output;
        grants[input] = 0;
        if (round > 0) continue;
        acceptPointers[input] = this.after(output);
        grantPointers[output] = this.after(input);
      }
    }
  }

  private grant(phase: number, round: number): boolean {
    const { freeInputs, freeOutputs, grantedInputs, grants, grantPointers, meters } = this;
    const { words, byOutput } = this.requests;
    const moves = round === 0 && this.discipline.movesOnGrant;
    let hasGranted = false;
    for (let word = 0; word < words; word++) {
      for (let bits = freeOutputs[word]; bits !== 0; bits &= bits - 1) {
        const output = 32 * word + lowestBit(bits);
        const input = this.choose(byOutput, output * words, freeInputs, grantPointers[output]);
        if (input < 0) {
          freeOutputs[word] ^= 1 << output;
          continue;
        }
        grants[input * words + word] |= 1 << output;
        grantedInputs[input >> 5] |= 1 << input;
        if (moves) grantPointers[output] = this.after(input);
        meters.emit(GRANT, input, output, phase, round);
        hasGranted = true;
      }
    }
    return hasGranted;
  }

  private accept(outputs: Int32Array, round: number): void {
    const { freeInputs, freeOutputs, grantedInputs, grants, grantPointers, acceptPointers, everyPort } = this;
    const words = everyPort.length;
    for (let word = 0; word < words; word++) {
      for (let bits = grantedInputs[word]; bits !== 0; bits &= bits - 1) {
        const input = 32 * word + lowestBit(bits);
        const output = this.choose(grants, input * words, everyPort, acceptPointers[input]);
        outputs[input] = output;
        freeOutputs[output >> 5] ^= 1 << output;
        for (let each = 0; each < words; each++) grants[input * words + each] = 0;
        if (round > 0) continue;
        acceptPointers[input] = this.after(output);
        grantPointers[output] = this.after(input);
      }
      freeInputs[word] &= ~grantedInputs[word];
      grantedInputs[word] = 0;
    }
  }

  private choose(sets: Int32Array, base: number, mask: Int32Array, pointer: number): number {
    const { seed } = this.discipline;
    if (seed === undefined) return firstFrom(sets, base, mask, pointer);
    return anyOf(sets, base, mask, draw(seed, this.meters.slot, this.draws++) >>> 2);
  }

  private after(port: number): number {
    return port + 1 === this.ports ? 0 : port + 1;
  }
}

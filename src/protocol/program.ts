import { SECTION_HEADER_BYTES, type Section } from '../contract/board.js';
import { InputError } from '../kernels/errors.js';
import { SECTION_KINDS } from './kinds.js';

export const MAX_PROGRAM_BYTES = 2 ** 24;

/** A program is its sections end to end, each after one byte of kind and three of length. */
export function packProgram(sections: readonly Section[]): Uint8Array {
  const program = Buffer.alloc(
    sections.reduce((total, { payload }) => total + SECTION_HEADER_BYTES + payload.length, 0),
  );
  let at = 0;
  for (const { kind, payload } of sections) {
    program[at] = SECTION_KINDS.numberOf(kind);
    program.set(payload, program.writeUIntLE(payload.length, at + 1, 3));
    at += SECTION_HEADER_BYTES + payload.length;
  }
  return program;
}

export function unpackProgram(program: Uint8Array): Section[] {
  const sections: Section[] = [];
  for (let at = 0; at < program.length;) {
    const kind = SECTION_KINDS.nameOf(program[at]);
    if (!kind || sections.some((section) => section.kind === kind)) {
      throw new InputError(`section kind ${program[at]} is unknown or repeated`);
    }
    const start = at + SECTION_HEADER_BYTES;
    at = start + (program[at + 1] | (program[at + 2] << 8) | (program[at + 3] << 16));
    if (at > program.length) throw new InputError(`the ${kind} section runs past the end of the program`);
    sections.push({ kind, payload: program.subarray(start, at) });
  }
  return sections;
}

import { InputError, quote } from '../../kernels/errors.js';
import type { BufferDesign } from './design.js';
import { DESIGNS as MEMORIES } from './policies/memories.js';
import { DESIGNS as PARALLEL_DRAMS } from './policies/parallel-drams.js';
import { DESIGNS as SINGLE_DRAM } from './policies/single-dram.js';

export const DESIGNS: readonly BufferDesign[] = [...SINGLE_DRAM, ...PARALLEL_DRAMS, ...MEMORIES];

export function findDesign(name: string): BufferDesign {
  const design = DESIGNS.find(({ id, aliases }) => id === name || aliases?.includes(name));
  if (design) return design;
  throw new InputError(
    `unknown buffer design ${quote(name)}; choose from ${DESIGNS.map(({ id }) => id).join(', ')}`,
  );
}

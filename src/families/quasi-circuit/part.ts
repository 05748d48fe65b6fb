import type { QuasiFlow } from './book.js';
import type { Splitting } from './policies/qc-clos.js';

export interface QuasiCircuitSettings {
  readonly splitting: Splitting;
  /** Without one, admission is exact. */
  readonly overflowRisk?: number | undefined;
  readonly flows: readonly QuasiFlow[];
}
